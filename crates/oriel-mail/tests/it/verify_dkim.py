"""Prints whether message.eml is signed by the key in the DNS record that is the argument."""

import sys
from pathlib import Path

import dkim


def record(name: bytes, timeout: int = 0) -> bytes:
    """Stands in for DNS."""
    assert name == b"news._domainkey.example.com.", name
    return sys.argv[1].encode()


print(dkim.verify(Path("message.eml").read_bytes(), dnsfunc=record))
