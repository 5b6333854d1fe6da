      * The benchmark's peer: sales RECORDS CSV
      * It has less to do than reelfs: its records are already off the
      * tape, and it knows that ITEM is all digits and needs no quotes.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. SALES.
       ENVIRONMENT DIVISION.
       INPUT-OUTPUT SECTION.
       FILE-CONTROL.
           SELECT SALES ASSIGN TO SALES-PATH ORGANIZATION SEQUENTIAL.
           SELECT CSV ASSIGN TO CSV-PATH ORGANIZATION LINE SEQUENTIAL.
       DATA DIVISION.
       FILE SECTION.
       FD  SALES.
           COPY "sales.cpy".
       FD  CSV RECORD VARYING FROM 1 TO 60 DEPENDING ON ROW-SIZE.
       01  ROW                     PIC X(60).
       WORKING-STORAGE SECTION.
       01  SALES-PATH              PIC X(200).
       01  CSV-PATH                PIC X(200).
       01  ROW-SIZE                PIC 9(4) COMP-5 VALUE 44.
       01  STORE-SHOWN             PIC -(3)9.
       01  SOLD-ON-SHOWN           PIC -(7)9.
       01  DEPARTMENT-SHOWN        PIC -(3)9.
       01  QUANTITY-SHOWN          PIC -(9)9.
       01  PRICE-SHOWN             PIC -(9)9.99.
       PROCEDURE DIVISION.
           ACCEPT SALES-PATH FROM ARGUMENT-VALUE
           ACCEPT CSV-PATH FROM ARGUMENT-VALUE
           OPEN INPUT SALES OUTPUT CSV
           WRITE ROW FROM "ITEM,STORE,SOLD-ON,DEPARTMENT,QUANTITY,PRICE"
           PERFORM FOREVER
               READ SALES AT END EXIT PERFORM END-READ
               INSPECT ITEM CONVERTING X"F0F1F2F3F4F5F6F7F8F9"
                   TO "0123456789"
               MOVE STORE TO STORE-SHOWN
               MOVE SOLD-ON TO SOLD-ON-SHOWN
               MOVE DEPARTMENT TO DEPARTMENT-SHOWN
               MOVE QUANTITY TO QUANTITY-SHOWN
               MOVE PRICE TO PRICE-SHOWN
               MOVE 1 TO ROW-SIZE
               STRING ITEM ","
                   FUNCTION TRIM(STORE-SHOWN LEADING) ","
                   FUNCTION TRIM(SOLD-ON-SHOWN LEADING) ","
                   FUNCTION TRIM(DEPARTMENT-SHOWN LEADING) ","
                   FUNCTION TRIM(QUANTITY-SHOWN LEADING) ","
                   FUNCTION TRIM(PRICE-SHOWN LEADING)
                   DELIMITED BY SIZE INTO ROW WITH POINTER ROW-SIZE
               SUBTRACT 1 FROM ROW-SIZE
               WRITE ROW
           END-PERFORM
           CLOSE SALES CSV
           STOP RUN.
