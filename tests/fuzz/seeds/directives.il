CONFIG ror=R5000-R5009 timers_10ms=20
CONFIG temperatures=R100 hsc0=timer hsc4=X3
NAME X0 "Start" ; Zielony, duży
DATA R5000 = 1, -2, 00FFH

SERVO R300
  SPD 4000, DRV ADR,+,50,Ut, MEND
ENDSERVO

; Opóźnienie
ORG X0
T5 10
OUT Y0
