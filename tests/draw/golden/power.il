NAME X0 "Start"
NAME X1 "Stop"
NAME Y0 "Motor"
NAME T50 "Warm"

; The motor holds itself on.
ORG X0
OR Y0
AND NOT X1
OUT Y0
T50 PV: 30
FO 0
OUT Y1
