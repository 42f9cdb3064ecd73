; Two functions on one value.
ORG X0
FUN 8DP S: 100000 D: R100V
FUN 15 D: D0

; Inputs from a branch and from the rail.
ORG X0
OUT TR0
AND X1
LD TR0
AND X2
LD X3
FUN 7 CV: R0 PV: 10
FO 0
OUT Y0

; Outputs: one unused, two joined.
ORG X1
FUN 17 Sa: R0 Sb: R1
FO 1
FO 2
ORLD
AND X2
OUT Y1

; A function on an output.
ORG X2
T0 PV: 100
FO 0
LD X3
C200 PV: R10

ORG X3
FUN 67P LBL: PUMP
ORG X4
END
END

FUN 65 S: PUMP
FUN 70 N: 3
ORG SHORT
FUN 202 Sa: 1.5 Sb: R20 D: R20
FUN 71
FUN 68
