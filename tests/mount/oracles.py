#!/usr/bin/env python3
"""Seeded random fields, as GnuCOBOL writes them and gfortran reads them.

    oracles.py cobol|ebcdic|fortran SEED    makes x.tap, layout and expected.json here
    oracles.py compare TABLE                holds a .csv against expected.json
"""
import csv
import json
import os
import random
import struct
import subprocess
import sys
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Optional

Row = dict[str, Optional[str]]

EDITED = [("ZZZ,ZZ9.99-", 6, 2), ("$$$,$$9.99CR", 5, 2), ("+9(6).9(5)", 6, 5), ("-(8)9", 8, 0),
          ("$***,**9.99DB", 6, 2), ("ZZZZ.ZZ+", 4, 2), ("++++9.999", 4, 3)]

WRITER = """IDENTIFICATION DIVISION. PROGRAM-ID. WRITER.
ENVIRONMENT DIVISION. INPUT-OUTPUT SECTION. FILE-CONTROL. SELECT OUT ASSIGN TO "records".
DATA DIVISION. FILE SECTION. FD OUT. COPY "layout".
PROCEDURE DIVISION. OPEN OUTPUT OUT
{}
CLOSE OUT STOP RUN.
"""

READER = """character(40) :: form, field
real(8) :: x
integer(8) :: n
integer :: status
do
  read (*, '(A/A)', iostat=status) form, field
  if (status /= 0) exit
  if (scan(form, 'IO') > 0) then
    read (field, form, iostat=status) n
    x = n
  else
    read (field, form, iostat=status) x
  end if
  if (status == 0) print '(ES25.17E3)', x
  if (status /= 0) print '(A)', 'bad'
end do
end
"""


@dataclass
class Item:
    clauses: str
    digits: int
    scale: int
    signed: bool

    def value(self) -> str:
        number = random.randrange(10 ** random.randint(0, self.digits))
        sign = "-" if self.signed and random.random() < 0.5 else ""
        return f"{Decimal(f'{sign}{number}E{-self.scale}'):f}"


def random_item(usages: list[str]) -> Item:
    usage = random.choice(usages)
    if usage == "edited":
        picture, whole, places = random.choice(EDITED)
        return Item(f"PIC {picture}", whole + places, places, True)
    digits = random.randint(1, 18 if usage == "COMP" else 31)
    signed = "SIGN" in usage or random.random() < 0.6
    places = random.randint(0, digits)
    picture = (f"9({digits - places})" if places < digits else "") + (f"V9({places})" if places else "")
    if usage == "DISPLAY" and random.random() < 0.3:
        picture, places = random.choice([(f"9({digits})PP", -2), (f"VPPP9({digits})", digits + 3)])
    return Item(f"PIC {'S' * signed}{picture} {usage}", digits, places, signed)


def save(records: list[bytes], layout: str, rows: list[Row], exact: bool) -> None:
    lengths = [struct.pack("<I", len(record)) for record in records]
    blocks = [n + record + bytes(len(record) % 2) + n for n, record in zip(lengths, records)]
    Path("x.tap").write_bytes(b"".join(blocks) + bytes(8))
    Path("layout").write_text(layout)
    Path("expected.json").write_text(json.dumps({"exact": exact, "rows": rows}))


def make_cobol(ebcdic: bool) -> None:
    """The answers are the values that were moved. A file can be translated whole only if it is all DISPLAY."""
    usages = ["DISPLAY", "edited", "SIGN LEADING", "SIGN LEADING SEPARATE", "SIGN TRAILING SEPARATE"]
    items = [random_item(usages + ([] if ebcdic else 2 * ["COMP", "COMP-3"])) for _ in range(60)]
    table, most = range(40, 45), 3
    lines = ["01 REC.", "05 N PIC 9."]
    for i, item in enumerate(items):
        lines += [f"05 T OCCURS 0 TO {most} DEPENDING ON N."] * (i == table.start)
        lines += [f"{10 if i in table else 5} F{i} {item.clauses}."]
    rows: list[Row] = []
    moves = []
    for _ in range(12):
        count = random.randint(0, most)
        row: Row = {"N": str(count)}
        for i, item in enumerate(items):
            if i in table:
                row |= {f"F{i}({n + 1})": item.value() if n < count else None for n in range(most)}
            else:
                row[f"F{i}"] = item.value()
        rows.append(row)
        moves += [f"MOVE {value} TO {name}" for name, value in row.items() if value] + ["WRITE REC"]
    layout = "\n".join(lines) + "\n"
    Path("layout").write_text(layout)
    Path("writer.cob").write_text(WRITER.format("\n".join(moves)))
    subprocess.run(["cobc", "-x", "-free", "-w", "-fbinary-size=2-4-8", "-fodoslide",
                    f"-fsign={'EBCDIC' if ebcdic else 'ASCII'}", "writer.cob"], check=True)
    subprocess.run(["./writer"], check=True, env=os.environ | {"COB_VARSEQ_FORMAT": "0"})
    data, records = Path("records").read_bytes(), []
    while data:
        end = 4 + int.from_bytes(data[:2], "big")
        records.append(data[4:end].decode().encode("cp037") if ebcdic else data[4:end])
        data = data[end:]
    save(records, layout, rows, exact=True)


def random_numeral(letter: str) -> str:
    def digits(most: int) -> str:
        return "".join(random.choices("01234567" if letter == "O" else "0123456789", k=random.randint(1, most)))

    text = digits(5)
    if letter not in "IO":
        text = random.choice([text, f"{text}.", f".{text}", f"{text}.{digits(5)}"])
    for _ in range(random.choice([0, 0, 1, 2])):
        at = random.randint(1, len(text))
        text = text[:at] + random.choice("     #") + text[at:]
    if letter not in "IO" and random.random() < 0.5:
        text += random.choice(["E", "E+", "E-", "D", "d-", "+", "-"]) + digits(2)
    return " " * random.randint(0, 3) + random.choice(["", "", "+", "-"] if letter != "O" else [""]) + text


def make_fortran() -> None:
    """Each field is read by itself with gfortran. For reelfs they are one record, with one FORMAT."""
    forms, fields = [], []
    for _ in range(1000):
        letter = random.choice("IOFEDG")
        fields.append(random_numeral(letter))
        places = "" if letter in "IO" else f".{random.randint(0, 6)}"
        forms.append(f"{random.choice(['BN', 'BZ'])},{random.randint(-2, 2)}P,{letter}{len(fields[-1])}{places}")
    Path("reader.f90").write_text(READER)
    subprocess.run(["gfortran", "-o", "reader", "reader.f90"], check=True)
    questions = "".join(f"({form})\n{field}\n" for form, field in zip(forms, fields))
    answers = subprocess.run(["./reader"], input=questions, text=True, capture_output=True, check=True).stdout.split()
    row: Row = {str(i): None if answer == "bad" else answer for i, answer in enumerate(answers, 1)}
    save(["".join(fields).encode()], "(" + ",\n".join(forms) + ")", [row], exact=False)


def compare(table: Path) -> int:
    expected = json.loads(Path("expected.json").read_text())
    number = Decimal if expected["exact"] else float
    faults = 0
    with table.open(newline="") as lines:
        for got, row in zip(csv.DictReader(lines), expected["rows"], strict=True):
            assert got.keys() == row.keys(), "the columns differ"
            for name, value in row.items():
                if (number(got[name]) if got[name] else None) != (number(value) if value else None):
                    print(f"{name} is {got[name]!r}, not {value!r}")
                    faults += 1
    return int(faults > 0)


def main(job: str, argument: str) -> int:
    if job == "compare":
        return compare(Path(argument))
    random.seed(int(argument))
    if job == "fortran":
        make_fortran()
    else:
        make_cobol(ebcdic=job == "ebcdic")
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
