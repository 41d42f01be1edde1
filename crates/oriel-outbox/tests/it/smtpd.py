"""An SMTP server and MIME parser that are not ours, for the tests of delivery.

Prints its port, then a line of JSON for each message that it takes, and ends with its input.
Arguments: `starttls` or `smtps` (both with a login, and cert.pem and key.pem in the current
folder), `ascii` (no SMTPUTF8), `chaos` (faults at random), `quaint` (extensions in lower case, a
login by LOGIN only, replies in Latin-1, two recipients a transaction, 10,000 bytes a message),
`helo` (no EHLO), `piped` (PIPELINING, and two recipients a transaction).

The start of a recipient's address asks for a fault: `refused` and `full` always, the others once.
`slow40` has the message taken, and the reply wait 40 s.
"""

import asyncio
import email
import email.policy
import json
import logging
import random
import ssl
import sys
import warnings
from email.message import EmailMessage
from typing import Any

from aiosmtpd.smtp import SMTP, AuthResult, Envelope, LoginPassword, Session

OPTIONS = set(sys.argv[1:])
CHAOS = {"later": 5, "busy": 3, "stall": 1, "drop": 2, "unconfirmed": 1, "slow7": 2, "": 86}


def shape(part: EmailMessage) -> str:
    inner = ", ".join(shape(child) for child in part.iter_parts())
    return part.get_content_subtype() + (f"({inner})" if inner else "")


def decode(raw: bytes) -> dict[str, Any]:
    message = email.message_from_bytes(raw, policy=email.policy.default)

    def body(subtype: str) -> str | None:
        part = message.get_body((subtype,))
        return None if part is None else part.get_content().replace("\r\n", "\n")

    def mailboxes(name: str) -> list[list[str]]:
        return [[one.display_name, one.addr_spec] for one in message[name].addresses]

    parts = list(message.walk())
    faulty = parts + [value for part in parts for value in part.values()]
    lines = raw.split(b"\r\n")
    return {
        "id": message["message-id"].strip("<>"),
        "subject": message["subject"],
        "from": mailboxes("from"),
        "to": mailboxes("to"),
        "headers": message.keys(),
        "shape": shape(message),
        "text": body("plain"),
        "html": body("html"),
        "files": {part.get_filename(): part.get_payload(decode=True).hex() for part in parts if part.get_filename()},
        "defects": [repr(defect) for one in faulty for defect in one.defects],
        "longest_line": max(map(len, lines)),
        "bare_line_ends": any(b"\r" in line or b"\n" in line for line in lines),
    }


class Handler:
    def __init__(self) -> None:
        self.seen: set[str] = set()
        self.random = random.Random(6)

    def fault(self, address: str) -> str:
        if "chaos" in OPTIONS:
            return self.random.choices(list(CHAOS), list(CHAOS.values()))[0]
        name = address.split("@")[0]
        is_first = address not in self.seen
        self.seen.add(address)
        return name if is_first or name in ("refused", "full") else ""

    async def handle_EHLO(
        self, server: SMTP, session: Session, envelope: Envelope, name: str, replies: list[str]
    ) -> list[str]:
        if "helo" in OPTIONS:
            return ["502 Command not implemented"]
        session.host_name = name
        if "piped" in OPTIONS:
            replies.insert(1, "250-PIPELINING")
        return [reply.lower() for reply in replies] if "quaint" in OPTIONS else replies

    async def handle_RCPT(
        self, server: SMTP, session: Session, envelope: Envelope, address: str, options: list[str]
    ) -> str:
        envelope.piped = b"DATA" in server._reader._buffer
        if OPTIONS & {"quaint", "piped"} and len(envelope.rcpt_tos) == 2:
            return "552 Too many recipients"
        envelope.fault = self.fault(address)
        if envelope.fault == "stall":
            await asyncio.sleep(3600)
        refusal = {
            "refused": "550 5.1.1 No such user",
            "full": "452 4.2.2 Mailbox full",
            "later": "451 4.7.1 Try again later",
        }.get(envelope.fault)
        if refusal is None:
            envelope.rcpt_tos.append(address)
        return refusal or "250 OK"

    async def handle_DATA(self, server: SMTP, session: Session, envelope: Envelope) -> str | bytes:
        fault = envelope.fault
        delay = int(fault.removeprefix("slow")) if fault.startswith("slow") else 0
        if fault == "busy":
            return "451 4.3.0 Busy"
        if fault == "spam":
            return "554 5.7.1 Looks like spam"
        if fault != "drop":
            raw = envelope.original_content
            if "chaos" in OPTIONS:
                record = {"id": email.message_from_bytes(raw)["message-id"].strip("<>")}
            else:
                record = decode(raw)
            record |= {
                "sender": envelope.mail_from,
                "recipients": envelope.rcpt_tos,
                "peer": session.peer[1],
                "login": bool(session.authenticated),
                "tls": server.transport.get_extra_info("cipher") is not None,
                "unconfirmed": fault == "unconfirmed",
                "piped": envelope.piped,
                "slow": delay > 0,
                "hello": session.host_name,
                "ascii": raw.isascii(),
            }
            print(json.dumps(record, ensure_ascii=False), flush=True)
        if fault in ("drop", "unconfirmed"):
            server.transport.abort()
        if fault == "last":
            asyncio.get_running_loop().call_soon(server.transport.close)
        if delay:
            await asyncio.sleep(delay)
        return "250 Übernommen".encode("latin-1") if "quaint" in OPTIONS else "250 Taken"


def log_in(server: SMTP, session: Session, envelope: Envelope, how: str, given: LoginPassword) -> AuthResult:
    return AuthResult(success=given == (b"shop@example.com", b"p/ss w0rd"), handled=False)


async def main() -> None:
    tls = None
    if OPTIONS & {"starttls", "smtps"}:
        tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        tls.load_cert_chain("cert.pem", "key.pem")
    starttls = "starttls" in OPTIONS
    handler = Handler()

    def connection() -> SMTP:
        return SMTP(
            handler,
            hostname="localhost",
            enable_SMTPUTF8="ascii" not in OPTIONS,
            tls_context=tls if starttls else None,
            require_starttls=starttls,
            authenticator=log_in,
            auth_required=tls is not None or "quaint" in OPTIONS,
            auth_exclude_mechanism=["PLAIN"] if "quaint" in OPTIONS else [],
            data_size_limit=10_000 if "quaint" in OPTIONS else 50_000_000,
            auth_require_tls=starttls,
        )

    loop = asyncio.get_running_loop()
    server = await loop.create_server(connection, "127.0.0.1", 0, ssl=None if starttls else tls)
    print(server.sockets[0].getsockname()[1], flush=True)
    await loop.run_in_executor(None, sys.stdin.read)


# The parser hands on raw UTF-8 in a header as escaped bytes.
sys.stdout.reconfigure(encoding="utf-8", errors="surrogateescape")
logging.disable(logging.CRITICAL)
warnings.simplefilter("ignore")
asyncio.run(main())
