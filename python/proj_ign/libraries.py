"""Finds the GDAL or the PROJ that one extension module uses, among the several that a process may hold.

Wheels rename their libraries, so names tell nothing. The search follows the extension's own dependencies.
"""
from __future__ import annotations

import ctypes
import os
import sys
from ctypes import POINTER, byref, c_char_p, c_int, c_uint32, c_void_p, c_wchar_p
from pathlib import Path
from typing import Any, Sequence

from .errors import ActivationError


def imported_names(base: int) -> list[bytes]:
    """The DLLs that a Windows module imports, from its image in memory (Microsoft's "PE Format")."""
    def word(offset: int) -> int:
        return c_uint32.from_address(base + offset).value

    optional_header = word(0x3C) + 24
    is_64_bits = word(optional_header) & 0xFFFF == 0x20B
    entry = word(optional_header + (120 if is_64_bits else 104))
    names = []
    while entry and word(entry + 12):
        names.append(ctypes.string_at(base + word(entry + 12)))
        entry += 20
    return names


if sys.platform == "win32":
    def kernel(name: str, result: Any, *parameters: Any) -> Any:
        return ctypes.WINFUNCTYPE(result, *parameters)((name, ctypes.WinDLL("kernel32")))

    def address_in(extension: str, name: str) -> int | None:
        # Unlike dlsym, GetProcAddress looks in one module alone.
        modules = [kernel("GetModuleHandleW", c_void_p, c_wchar_p)(os.path.abspath(extension))]
        handle_of = kernel("GetModuleHandleA", c_void_p, c_char_p)
        look_up = kernel("GetProcAddress", c_void_p, c_void_p, c_char_p)
        for module in filter(None, modules):
            # GDAL has __stdcall functions, whose names are plain in 64 bits.
            address = look_up(module, name.encode())
            if address:
                return int(address)
            modules += [other for other in map(handle_of, imported_names(module)) if other not in modules]
        return None

    def file_holding(address: int) -> Path:
        from_address_and_uncounted = 6
        module, name = c_void_p(), ctypes.create_unicode_buffer(32768)
        kernel("GetModuleHandleExW", c_int, c_uint32, c_void_p, POINTER(c_void_p))(
            from_address_and_uncounted, address, byref(module))
        kernel("GetModuleFileNameW", c_uint32, c_void_p, c_wchar_p, c_uint32)(module, name, len(name))
        return Path(name.value)

    def for_environment(folder: Path) -> str:
        """A child gets its variables in the local code page, and PROJ expects UTF-8. Short names are in both."""
        name = ctypes.create_unicode_buffer(32768)
        shorten = kernel("GetShortPathNameW", c_uint32, c_wchar_p, c_wchar_p, c_uint32)
        return name.value if not str(folder).isascii() and shorten(str(folder), name, len(name)) else str(folder)

else:
    def address_in(extension: str, name: str) -> int | None:
        # On Linux and on macOS, dlsym goes through the dependencies.
        function = getattr(ctypes.CDLL(extension, os.RTLD_NOLOAD), name, None)
        return None if function is None else ctypes.cast(function, c_void_p).value

    def file_holding(address: int) -> Path:
        information = (c_char_p * 4)()  # a Dl_info, which starts with the file's name
        ctypes.CFUNCTYPE(c_int, c_void_p, POINTER(c_char_p))(("dladdr", ctypes.CDLL(None)))(address, information)
        return Path(os.fsdecode(information[0] or b""))

    def for_environment(folder: Path) -> str:
        return str(folder)


def string_list(items: Sequence[object]) -> Any:
    """As GDAL and PROJ take it: in UTF-8 on Windows too, and ending with a null pointer."""
    return (c_char_p * (len(items) + 1))(*(os.fsencode(str(item)) for item in items), None)


class Library:
    """An extension module that is loaded, with all that it depends on."""

    def __init__(self, extension: Any) -> None:
        self.file: str = extension.__file__
        self.addresses: dict[str, int | None] = {}

    def address(self, *names: str) -> int | None:
        """Of the first of these functions that exists. Those of C++ have one name for each kind of compiler."""
        for name in names:
            if name not in self.addresses:
                self.addresses[name] = address_in(self.file, name)
            if self.addresses[name]:
                return self.addresses[name]
        return None

    def function(self, names: str | Sequence[str], result: Any, *parameters: Any) -> Any:
        spellings = [names] if isinstance(names, str) else names
        address = self.address(*spellings)
        if address is None:
            raise ActivationError("The function {name} cannot be reached from {file}. Use another build of it.",
                                  name=spellings[0], file=self.file)
        return ctypes.CFUNCTYPE(result, *parameters)(address)

    def data_folders(self) -> list[Path]:
        """Where PROJ's data is, in the prefix of its library: bin/, lib/ or lib/ARCHITECTURE/."""
        address = self.address("proj_info", "OSRNewSpatialReference")
        if address is None:
            return []
        return [parent / "share/proj" for parent in file_holding(address).resolve().parents][1:3]

    def set_context_path(self, context: int | None, folders: Sequence[Path]) -> None:
        self.function("proj_context_set_search_paths", None, c_void_p, c_int, POINTER(c_char_p))(
            context, len(folders), string_list(folders))

    def set_default_path(self, folders: Sequence[Path]) -> None:
        """For those that make contexts of their own, such as SpatiaLite, unless the wheel hides PROJ's functions."""
        if self.address("proj_context_set_search_paths"):
            self.set_context_path(None, folders)

    def reopen_context(self, context: int | None, folders: Sequence[Path]) -> None:
        """Gives a search path to a context of PROJ, or to the default one, and opens the database that it leads to."""
        self.set_context_path(context, folders)
        self.function("proj_context_set_database_path", c_int, *[c_void_p] * 4)(context, None, None, None)
