"""Invented persons, in a plain list and in the publishers' layouts."""

import csv
from pathlib import Path

from translit_er.cli import cli

PERSONS = [
    ("marlowe", "1961-04-09", ["Edwin Marlowe", "Эдвин Марлоу", "Eddie"]),
    ("quintana", "circa 1975", ["QUINTANA SALGADO, Ramiro Esteban"]),
    ("smith", "1950-05-20; 1957", ["John Smith"]),
    ("zahrani", "", ["Muhammad Rashid bin Khalfan al-Zahrani", "Mohammed"]),
    ("wang", "", ["王建明"]),
    ("vorontsevich", "1966-07-08", ["Konstantin Arkadyevich VORONTSEVICH"]),
    ("garcia", "", ["GARCIA LOPEZ, Jose Luis"]),
    ("ri", "", ["Ri Tong-Ho"]),
]
ROWS = [{"id": key, "name": name, "born": born} for key, born, names in PERSONS for name in names]

_EMPTY = ",-0- " * 7
SDN = (
    f'10,"NORDVIK TRADING, S.A.",-0- ,"TEST"{_EMPTY},-0- \r\n'
    f'11,"MARLOWE, Edwin","individual","TEST"{_EMPTY},"DOB 09 Apr 1961; alt. DOB 1955 to 1957; POB Bergen;'
    " a.k.a. 'JOHN SMITH'; a.k.a. 'ZORBATI O'QUELL'.\"\r\n"
    f'12,"SEA WREN","vessel","TEST"{_EMPTY},-0- \r\n'
    f'13,"QUIST, Ragna","individual","TEST"{_EMPTY},"DOB circa 1975."\r\n'
    f'14,"XY-ABC","aircraft","TEST"{_EMPTY},-0- \r\n\x1a'
)
ALT = '10,1,"aka","NORDVIK EXPORT",-0- \r\n13,2,"fka","VERHULST, Ragna",-0- \r\n\x1a'

UN = """<?xml version="1.0" encoding="UTF-8"?>
<CONSOLIDATED_LIST><INDIVIDUALS>
  <INDIVIDUAL>
    <FIRST_NAME>EDWIN</FIRST_NAME><SECOND_NAME>MARLOWE</SECOND_NAME><REFERENCE_NUMBER>XXi.001</REFERENCE_NUMBER>
    <NAME_ORIGINAL_SCRIPT>Эдвин Марлоу</NAME_ORIGINAL_SCRIPT>
    <INDIVIDUAL_ALIAS><QUALITY>Good</QUALITY>
      <ALIAS_NAME>Dorian Vexley; Marcus Thorne</ALIAS_NAME></INDIVIDUAL_ALIAS>
    <INDIVIDUAL_ALIAS><QUALITY>Low</QUALITY><ALIAS_NAME>Eddie (passport 12)</ALIAS_NAME></INDIVIDUAL_ALIAS>
    <INDIVIDUAL_DATE_OF_BIRTH><TYPE_OF_DATE>EXACT</TYPE_OF_DATE><DATE>1961-04-09</DATE></INDIVIDUAL_DATE_OF_BIRTH>
    <INDIVIDUAL_DATE_OF_BIRTH><FROM_YEAR>1955</FROM_YEAR><TO_YEAR>1957</TO_YEAR></INDIVIDUAL_DATE_OF_BIRTH>
  </INDIVIDUAL>
  <INDIVIDUAL>
    <FIRST_NAME>RAGNA</FIRST_NAME><SECOND_NAME>QUIST</SECOND_NAME><REFERENCE_NUMBER>XXi.002</REFERENCE_NUMBER>
    <INDIVIDUAL_ALIAS><QUALITY/><ALIAS_NAME/></INDIVIDUAL_ALIAS>
    <INDIVIDUAL_DATE_OF_BIRTH><TYPE_OF_DATE>APPROXIMATELY</TYPE_OF_DATE><YEAR>1975</YEAR></INDIVIDUAL_DATE_OF_BIRTH>
  </INDIVIDUAL>
</INDIVIDUALS>
<ENTITIES><ENTITY><FIRST_NAME>NORDVIK TRADING</FIRST_NAME></ENTITY></ENTITIES></CONSOLIDATED_LIST>
"""

UK_HEADER = (
    "Last Updated,13/04/2031\nName 6,Name 1,Name 2,Name 3,Name 4,Name 5,DOB,Group Type,Alias Type,Group ID\n"
)
UK = (
    UK_HEADER + "MARLOWE,Edwin,,,,,09/04/1961,Individual,Prime Alias,7\n"
    "MARLOWE,Edwin,,,,,00/00/1955,Individual,Prime Alias,7\n"
    "NORDVIK EXPORT,,,,,,,Entity,AKA,8\nNORDVIK TRADING,,,,,,,Entity,Prime Alias,8\n"
    "O’VEXLEY,Dorian,Peter,,,,00/03/1955,Individual,AKA,7\n"
)
SIMPLE = (
    "id,schema,name,aliases,birth_date\n"
    'x1,Person,Edwin Marlowe,"Dorian Vexley;""Thorne; Marcus""",1961-04-09;1955\nx2,Vessel,Sea Wren,,\n'
)
ENTITIES = (
    '{"id":"a","schema":"Person","properties":{"name":["Edwin Marlowe"],"weakAlias":["Eddie"],'
    '"birthDate":["1961-04-09"]}}\n'
    '{"id":"b","schema":"Person","properties":{"firstName":["Ragna"],"lastName":["Quist"]}}\n'
    '{"id":"c","schema":"Company","properties":{"name":["Nordvik Trading"]}}\n'
    '{"id":"d","schema":"Sanction","properties":{"entity":["a"]}}\n'
)


def write(path, content):
    Path(path).write_bytes(content if isinstance(content, bytes) else content.encode())
    return Path(path)


def write_rows(path, rows):
    with Path(path).open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    return Path(path)


def read_rows(path):
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def screen(*arguments):
    """The command, in this process. It returns the alerts."""
    cli.main(["screen", *map(str, arguments), "-o", "alerts.csv"], standalone_mode=False)
    return read_rows("alerts.csv")
