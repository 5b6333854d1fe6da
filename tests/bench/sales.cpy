      * A line of a shop's sales: 27 bytes, 19 of them packed decimal.
       01  SALE.
           05  ITEM                PIC X(8).
           05  STORE               PIC S9(3)     COMP-3.
           05  SOLD-ON             PIC S9(7)     COMP-3.
           05  DEPARTMENT          PIC S9(3)     COMP-3.
           05  QUANTITY            PIC S9(9)     COMP-3.
           05  PRICE               PIC S9(9)V99  COMP-3.
