### The words of a site's theme. This translation is model-written.

oriel-site-contents = Auf dieser Seite
oriel-site-feed = Feed
oriel-site-front-page = Startseite
oriel-site-languages = Sprachen
oriel-site-menu = Menü
oriel-site-missing = Seite nicht gefunden
oriel-site-missing-help = Unter dieser Adresse gibt es nichts. Nutzen Sie die Suche, oder beginnen Sie auf der { $link }.
oriel-site-moved = Umgezogen
oriel-site-moved-help = Diese Seite ist { $link }.
oriel-site-moved-link = umgezogen
oriel-site-neighbours = Benachbarte Seiten
oriel-site-newer = Neuere
oriel-site-next = Weiter
oriel-site-numbered-title = { $title }, Seite { $page }
oriel-site-older = Ältere
oriel-site-page-of = Seite { $page } von { $pages }
oriel-site-pages = Seiten
oriel-site-previous = Zurück
oriel-site-search = Suche
oriel-site-search-button = Suchen
oriel-site-search-failed = Der Suchindex konnte nicht geladen werden.
oriel-site-search-in = { $site } durchsuchen
oriel-site-search-words = Suchbegriffe
oriel-site-searching = Suche läuft…
oriel-site-skip = Zum Inhalt springen
oriel-site-tagged = Schlagwort „{ $tag }“
oriel-site-tags = Schlagwörter
oriel-site-updated = Aktualisiert am { $date }
oriel-site-matches =
    { $count ->
        [0] Keine Seite gefunden.
        [one] { $count } Seite gefunden.
       *[other] { $count } Seiten gefunden.
    }
