; A batch mixer as a step ladder. Two tanks fill at once; the mix is stirred for 5 s and drained.
; X0 start, X1 tank A full, X2 tank B full, X3 empty.
; Y0 ready lamp, Y1 valve A, Y2 valve B, Y3 stirrer, Y4 drain. R0 counts the batches.

ORG M1924
TO S0

; Ready. The start button opens both branches.
STP S0
OUT Y0
FROM S0
AND X0
TO S20
TO S22

; Fill tank A, then wait in S21.
STP S20
OUT Y1
FROM S20
AND X1
TO S21
STP S21

; Fill tank B, then wait in S23.
STP S22
OUT Y2
FROM S22
AND X2
TO S23
STP S23

; Both are full.
FROM S21
FROM S23
TO S24

; Stir.
STP S24
OUT Y3
T50 PV: 50
FROM S24
AND T50
TO S25

; Drain, and count the batch once on each entry.
STP S25
OUT Y4
AND TU S25
FUN 15
  D: R0
FROM S25
AND X3
TO S0
STPEND
