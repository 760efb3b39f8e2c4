"""Holds a consultation through the C API, with ctypes."""

import sys
from ctypes import CDLL, POINTER, byref, c_char_p, c_int, create_string_buffer
from itertools import takewhile

MAXLINE = 4096
KNOWN_VALUE = 0
MESSAGE_FILE, MESSAGE_TEMPLATE = 6, 7

ys = CDLL("libys.so")
for name in ("ys_get_error", "ys_get_unit", "ys_get_report", "ys_get_document"):
    getattr(ys, name).restype = c_char_p
ys.ys_get_range_options.restype = POINTER(c_char_p)


def checked(status: int) -> int:
    if status == -1:
        sys.exit(ys.ys_get_error().decode())
    return status


def show_messages() -> None:
    text, title = c_char_p(), c_char_p()
    while (kind := ys.ys_get_next_message(byref(text), byref(title), None, None)) != -1:
        if kind in (MESSAGE_FILE, MESSAGE_TEMPLATE):
            print("Not shown:", (title.value or b"").decode())
        else:
            print((text.value or b"").decode())


def ask(prompt: str) -> str:
    print(prompt)
    for choice in takewhile(lambda choice: choice is not None, ys.ys_get_range_options() or []):
        print(f"  - {choice.decode()}")
    if unit := ys.ys_get_unit():
        print(f"  (in {unit.decode()})")
    try:
        return input()
    except EOFError:
        sys.exit("The input ended before the consultation did.")


def main() -> None:
    files = [name.encode() for name in sys.argv[1:]]
    checked(ys.ys_load_files(len(files), (c_char_p * len(files))(*files)))
    prompt, kind, reply = create_string_buffer(MAXLINE), c_int(), ""
    while checked(ys.ys_evaluate(None, reply.encode(), KNOWN_VALUE, prompt, byref(kind))) == 0:
        show_messages()
        reply = ask(prompt.value.decode())
    show_messages()
    print((ys.ys_get_report(None) + ys.ys_get_document(None)).decode(), end="")


if __name__ == "__main__":
    main()
