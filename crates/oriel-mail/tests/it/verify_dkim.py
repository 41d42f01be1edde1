"""Prints whether message.eml is signed by the key in public.der, whose kind is the argument."""

import base64
import sys
from pathlib import Path

import dkim


def record(name: bytes, timeout: int = 0) -> bytes:
    """Stands in for DNS."""
    assert name == b"news._domainkey.example.com.", name
    kind = sys.argv[1]
    der = Path("public.der").read_bytes()
    key = der[-32:] if kind == "ed25519" else der
    return f"v=DKIM1; k={kind}; p={base64.b64encode(key).decode()}".encode()


print(dkim.verify(Path("message.eml").read_bytes(), dnsfunc=record))
