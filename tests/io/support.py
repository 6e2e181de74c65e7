import io
import warnings
import zipfile

import openpyxl

from translit_er.io.layout import Layout
from translit_er.io.names import read_names


def read(path, name=(), **said):
    """The file of names, and the warnings that reading it gave."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        found = read_names(path, Layout(**said), name)
    return found, [str(each.message) for each in caught]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return book


def as_bytes(book):
    book.save(content := io.BytesIO())
    return content.getvalue()


def with_sheet_xml(content, edit):
    """The workbook, with its first sheet's XML passed through `edit`."""
    old, result = zipfile.ZipFile(io.BytesIO(content)), io.BytesIO()
    with old, zipfile.ZipFile(result, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new:
        for part in old.namelist():
            new.writestr(part, edit(old.read(part)) if part.endswith("sheet1.xml") else old.read(part))
    return result.getvalue()
