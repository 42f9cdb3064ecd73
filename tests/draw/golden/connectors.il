; A row from the rail lies between a branch and its second row.
ORG X0
OUT TR0
AND X1
OR X2
OUT Y0
LD TR0
OUT Y1

; X1 must not reach Y2.
ORG X0
OUT Y2
OR X1
OUT Y3

; NOT applies to X1 alone.
ORG X0
LD X1
NOT
ANDLD
OUT Y4

; X0 is left on the stack.
ORG X0
LD X1
OUT Y5

; An output is taken after a row has passed under its box.
ORG X0
FUN 15 D: R0
OUT Y6
FO 0
OUT Y7

; Too wide.
ORG X0
AND X1
AND X2
AND X3
AND X4
AND X5
AND X6
AND X7
AND X8
AND X9
OUT Y8
