### Oriel's own words. This translation is model-written.

## Forms

oriel-required = Füllen Sie dieses Feld aus.
oriel-invalid = Dieser Wert ist ungültig.
oriel-email = Geben Sie eine E-Mail-Adresse ein, etwa name@example.com.
oriel-url = Geben Sie eine Webadresse ein, etwa https://example.com.
oriel-must-match = Die beiden Eingaben stimmen nicht überein.
oriel-length-between = Verwenden Sie { $min } bis { $max } Zeichen.
oriel-length-min = Verwenden Sie mindestens { $min } Zeichen.
oriel-length-max = Verwenden Sie höchstens { $max } Zeichen.
oriel-choose-between = Wählen Sie { $min } bis { $max } aus.
oriel-choose-min = Wählen Sie mindestens { $min } aus.
oriel-choose-max = Wählen Sie höchstens { $max } aus.
oriel-choose-one = Wählen Sie eines davon: { $choices }.
oriel-range-between = Geben Sie eine Zahl von { $min } bis { $max } ein.
oriel-range-min = Geben Sie mindestens { $min } ein.
oriel-range-max = Geben Sie höchstens { $max } ein.
oriel-number = Geben Sie eine Zahl ein, etwa { $example }.
oriel-whole-number = Geben Sie eine ganze Zahl ein.
oriel-not-negative = Geben Sie eine Zahl ein, die nicht negativ ist.
oriel-smaller = Geben Sie eine kleinere Zahl ein.
oriel-larger = Geben Sie eine größere Zahl ein.
oriel-digits = Verwenden Sie höchstens 28 Ziffern.
oriel-ambiguous = Das lässt sich auf zwei Arten lesen. Schreiben Sie { $one } oder { $other }.
oriel-date = Geben Sie ein Datum ein, etwa 2026-12-31.
oriel-nul = Entfernen Sie das NUL-Zeichen.
oriel-one-value = Geben Sie einen einzelnen Wert an, keine Liste und kein Objekt.
oriel-text-not-file = Geben Sie hier Text ein, keine Datei.
oriel-file = Wählen Sie eine Datei aus.
oriel-image = Wählen Sie ein JPEG-, PNG-, GIF- oder WebP-Bild aus.
oriel-image-damaged = Dieses Bild ist beschädigt und kann nicht gelesen werden.
oriel-image-bytes = Wählen Sie ein Bild mit höchstens { $max } Bytes aus.
oriel-image-pixels = Wählen Sie ein Bild mit höchstens { $max } Megapixeln aus.

## Error pages

oriel-form-mistakes = Das Formular enthält Fehler.
oriel-form-unreadable = Die gesendeten Daten sind nicht lesbar: { $cause }
oriel-too-large = Die gesendeten Daten überschreiten die Grenze von { $limit }.
oriel-not-found = Unter dieser Adresse gibt es keine Seite.
oriel-forbidden = Dazu sind Sie nicht berechtigt.
oriel-sign-in-first = Melden Sie sich zuerst an.
oriel-cross-site = Diese Anfrage kam von einer anderen Website.
oriel-methods = Diese Adresse nimmt nur { $methods } an.
oriel-formats = Diese Adresse antwortet nur mit { $formats }.
oriel-changed = Das wurde geändert, seit Sie es zuletzt gesehen haben.
oriel-link-expired = Dieser Link ist abgelaufen.
oriel-wait-seconds =
    { $count ->
        [one] Es gab zu viele Versuche. Versuchen Sie es in { $count } Sekunde erneut.
       *[other] Es gab zu viele Versuche. Versuchen Sie es in { $count } Sekunden erneut.
    }
oriel-wait-minutes = Es gab zu viele Versuche. Versuchen Sie es in { $count } Minuten erneut.
oriel-wait-hours = Es gab zu viele Versuche. Versuchen Sie es in { $count } Stunden erneut.
oriel-refused = Die Anfrage kann nicht ausgeführt werden.
oriel-unavailable = Die Website ist gerade nicht erreichbar. Versuchen Sie es gleich noch einmal.
oriel-failed = Bei uns ist etwas schiefgegangen.
oriel-request-id = Anfrage { $id }
oriel-status-400 = Ungültige Anfrage
oriel-status-401 = Nicht angemeldet
oriel-status-403 = Zugriff verweigert
oriel-status-404 = Nicht gefunden
oriel-status-405 = Methode nicht erlaubt
oriel-status-406 = Nicht annehmbar
oriel-status-408 = Zeitüberschreitung
oriel-status-409 = Konflikt
oriel-status-410 = Nicht mehr vorhanden
oriel-status-412 = Vorbedingung nicht erfüllt
oriel-status-413 = Inhalt zu groß
oriel-status-414 = Adresse zu lang
oriel-status-415 = Inhaltstyp nicht unterstützt
oriel-status-422 = Ungültige Angaben
oriel-status-429 = Zu viele Anfragen
oriel-status-500 = Interner Serverfehler
oriel-status-503 = Dienst nicht verfügbar
