import json
import re
import shutil
from pathlib import Path

from ..process import run
from . import config
from .base import THEME_MARK, Generator, absolute, texts, write

BUILT_IN = {"details", "figure", "highlight", "instagram", "param", "qr", "ref", "relref"}
BUILT_IN |= {"vimeo", "vimeo_simple", "x", "x_simple", "youtube"}
SHORTCODE = re.compile(r"\{\{[<%]\s*(/?)\s*([\w-][\w/-]*)")
OFFLINE = {
    "GOPROXY": "off",
    "HUGO_MODULE_PROXY": "off",
    "HUGO_SECURITY_HTTP_URLS": "none",
    "HUGO_ENABLEGITINFO": "false",
}


class Hugo(Generator):
    name = "Hugo"
    config_files = tuple(
        f"{folder}{stem}.{suffix}"
        for folder in ("", "config/_default/")
        for stem in ("hugo", "config")
        for suffix in ("toml", "yaml", "yml", "json")
    )
    version_command = ("hugo", "version")

    def has_own_layout(self) -> bool:
        layouts = [self.root / "layouts", *self.root.glob("themes/*/layouts")]
        pages = {"baseof.html", "single.html", "page.html", "all.html"}
        return any(path.name in pages for folder in layouts for path in folder.rglob("*.html"))

    def strip_layout(self) -> None:
        for folder in [self.root / "layouts", *self.root.glob("themes/*/layouts")]:
            shutil.rmtree(folder, ignore_errors=True)
        for name in ("go.mod", "go.sum", "go.work"):
            (self.root / name).unlink(missing_ok=True)
        for theme in self._themes():
            folder = (self.root / "themes" / theme).resolve()
            if folder.is_relative_to(self.root):
                folder.mkdir(parents=True, exist_ok=True)
        write(self.root / "layouts/all.html", "<main>{{ .Content }}</main>")

        used = {it for text in texts(self.root, ".md", ".html") for it in SHORTCODE.findall(text)}
        names = sorted({name for _, name in used} - BUILT_IN)
        for name in names:
            inner = " {{ .Inner }}" if ("/", name) in used else ""
            write(self.root / f"layouts/_shortcodes/{name}.html", THEME_MARK + inner)
        self.note("a theme's shortcodes", names)

    def _themes(self) -> list[str]:
        settings = config.read(self.config)
        modules = [settings.get("module", {})]
        modules += map(config.read, self.root.glob("config/_default/module.*"))
        named = settings.get("theme") or []
        imported = [it["path"] for module in modules for it in module.get("imports", [])]
        return ([named] if isinstance(named, str) else named) + imported

    def base_url(self) -> str:
        printed = run("hugo", "config", "--format", "json", folder=self.root, **OFFLINE)
        settings, _ = json.JSONDecoder().raw_decode(printed[printed.index("{") :])
        return absolute(settings.get("baseurl"))

    def build(self, out: Path) -> None:
        options = ("--destination", str(out), "--baseURL", self.base_url())
        run("hugo", "build", *options, folder=self.root, **OFFLINE)
