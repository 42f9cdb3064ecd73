; Looks up a tenant of a car park, after the example in section 5.2 of FATEK's manual.
; R100~R499 hold 100 records of four registers: name, telephone, number plate and bay.
; The card reader puts 0, 4, 8 ... 396 in V. The display shows R2000~R2003.

; Y0 lets the car in if the card's number lies inside the table.
ORG SHORT
FUN 174
  Sa: V
  Sb: 0
FUN 175
  Sa: V
  Sb: 396
OUT Y0

; Copy the four registers from R(100 + V) to the display.
ORG Y0
FUN 103
  Ts: R100V
  Td: R2000
  L: 4
