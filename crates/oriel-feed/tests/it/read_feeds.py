"""Prints what feedparser makes of each feed in the JSON list on standard input."""

import calendar
import html
import io
import json
import sys
from typing import Any

import feedparser


def text(entry: Any, key: str) -> str:
    """A field as a reader shows it."""
    is_html = entry[f"{key}_detail"].type == "text/html"
    return html.unescape(entry[key]) if is_html else entry[key]


def read(xml: str) -> dict[str, Any]:
    parsed = feedparser.parse(io.BytesIO(xml.encode()))
    return {
        "complaint": str(parsed.bozo_exception) if parsed.bozo else None,
        "version": parsed.version,
        "title": parsed.feed.title,
        "modified": calendar.timegm(parsed.feed.updated_parsed),
        "entries": [
            {
                "title": text(entry, "title"),
                "summary": text(entry, "summary"),
                "link": entry.link,
                "issued": calendar.timegm(entry.published_parsed) if "published" in entry else None,
            }
            for entry in parsed.entries
        ],
    }


json.dump([read(xml) for xml in json.load(sys.stdin.buffer)], sys.stdout)
