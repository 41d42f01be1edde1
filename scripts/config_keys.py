"""Holds the manual's table of config keys to the source: `python3 scripts/config_keys.py`.

The keys are the fields of the structs that config sections are read into. Defaults are not compared.
"""

import re
import sys
from collections import Counter
from pathlib import Path

ROOT: Path = Path(__file__).resolve().parent.parent
CORE: str = "oriel-dispatch/src/app/settings.rs"

# A section, a file under crates/, and the struct in it.
STRUCTS: list[tuple[str, str, str]] = [
    ("backups", "oriel-database/src/backups/mod.rs", "Settings"),
    ("cors", CORE, "Sharing"),
    ("database", "oriel-database/src/plugin.rs", "Settings"),
    ("database", "oriel-db/src/settings.rs", "Settings"),
    ("i18n", "oriel-i18n/src/translator.rs", "Settings"),
    ("jobs", "oriel-jobs/src/settings.rs", "Settings"),
    ("limits", CORE, "Limits"),
    ("live", "oriel-dispatch/src/tooling/reload.rs", "Settings"),
    ("live", "oriel-live/src/settings.rs", "Settings"),
    ("log", "oriel/src/logging.rs", "Settings"),
    ("mail", "oriel-outbox/src/settings.rs", "Settings"),
    ("metrics", "oriel-metrics/src/plugin.rs", "Settings"),
    ("render", CORE, "Rendering"),
    ("security", CORE, "Security"),
    ("server", CORE, "Serving"),
    ("session", "oriel-session/src/settings.rs", "Settings"),
    ("session.rate_limits.NAME", "oriel-session/src/settings.rs", "LimitOverride"),
    ("sites.NAME", "oriel-site/src/settings.rs", "Settings"),
    ("storage", "oriel-storage/src/settings.rs", "Settings"),
    ("tls", "oriel-tls/src/settings.rs", "Settings"),
    ("views.dom", "oriel-dom/src/view.rs", "Settings"),
    ("views.html", "oriel-html/src/view.rs", "Settings"),
    ("views.mail", "oriel-mail/src/settings.rs", "Settings"),
    ("views.mail.dkim", "oriel-mail/src/dkim.rs", "Settings"),
    ("views.markdown", "oriel-markdown/src/view/mod.rs", "Settings"),
    ("views.pod", "oriel-pod/src/view.rs", "Settings"),
    ("views.tera", "oriel-tera/src/view.rs", "Settings"),
]
# Tables whose keys the user names.
MAPS: set[str] = {"bundles.NAME", "fixtures.NAME", "jobs.queues.NAME"}

FIELD: re.Pattern[str] = re.compile(r"^((?:    #\[.*\n)*)    (?:pub\S* )?(\w+):", re.M)


def fields(file: str, struct: str) -> list[str]:
    body = re.search(rf"struct {struct} \{{\n(.*?)^\}}", (ROOT / "crates" / file).read_text(), re.M | re.S)
    if not body:
        sys.exit(f"crates/{file} has no struct {struct}")
    names = []
    for attributes, name in FIELD.findall(body[1]):
        renamed = re.search(r'rename = "(\w+)"', attributes)
        names.append(renamed[1] if renamed else name)
    return names


def keys_in_source() -> set[str]:
    keys = MAPS | {f"{section}.{name}" for section, file, struct in STRUCTS for name in fields(file, struct)}
    return {key for key in keys if not any(other.startswith(f"{key}.") for other in keys)}


def sections_in_source() -> set[str]:
    """Those that are read by a literal name, and those of the views that read any."""
    sections: set[str] = set()
    for file in ROOT.glob("crates/*/src/**/*.rs"):
        code = re.sub(r"//.*", "", file.read_text().partition("#[cfg(test)]\nmod tests {")[0])
        sections.update(re.findall(r'\.apply\(\s*"([\w.]+)"', code))
        if "setup.configure(" in code:
            sections.add("views." + file.relative_to(ROOT).parts[1].removeprefix("oriel-"))
    return sections


def keys_in_manual() -> Counter[str]:
    table = (ROOT / "docs/configuration.md").read_text().partition("\n## Keys\n")[2].partition("\n## ")[0]
    return Counter(re.findall(r"^\| `([^`]+)` \|", table, re.M))


def faults() -> list[str]:
    keys, listed = keys_in_source(), keys_in_manual()
    unknown = [name for name in sections_in_source() if not any(key.startswith(f"{name}.") for key in keys)]
    return sorted(
        [f"docs/configuration.md lacks `{key}`" for key in keys - set(listed)]
        + [f"docs/configuration.md has `{key}`, which nothing reads" for key in set(listed) - keys]
        + [f"docs/configuration.md has `{key}` {count} times" for key, count in listed.items() if count > 1]
        + [f"scripts/config_keys.py lacks the struct of the section `{name}`" for name in unknown]
    )


if __name__ == "__main__":
    if found := faults():
        sys.exit("\n".join(found))
    print(f"docs/configuration.md lists all {len(keys_in_source())} keys")
