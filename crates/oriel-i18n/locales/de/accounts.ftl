### The words of `oriel generate auth`. This translation is model-written.

## Pages

oriel-account-sign-in = Anmelden
oriel-account-sign-up = Registrieren
oriel-account-sign-out = Abmelden
oriel-account-sign-out-everywhere = Überall abmelden
oriel-account-link = Konto
oriel-account-title = Ihr Konto
oriel-account-signed-in-as = Sie sind als { $address } angemeldet.
oriel-account-email = E-Mail-Adresse
oriel-account-password = Passwort
oriel-account-current-password = Aktuelles Passwort
oriel-account-new-password = Neues Passwort
oriel-account-password-hint = Mindestens 10 Zeichen.
oriel-account-forgot = Ich habe mein Passwort vergessen
oriel-account-have-one = Ich habe schon ein Konto
oriel-account-cancel = Abbrechen
oriel-account-send-link = Link senden
oriel-account-confirm = Bestätigen Sie Ihr Konto
oriel-account-confirm-ask = Ein Konto für { $address } eröffnen?
oriel-account-confirm-button = Mein Konto bestätigen
oriel-account-reset = Passwort zurücksetzen
oriel-account-choose-password = Neues Passwort wählen
oriel-account-for = Für { $address }
oriel-account-change-password = Passwort ändern
oriel-account-change-password-button = Mein Passwort ändern
oriel-account-change-address = Adresse ändern
oriel-account-new-address = Neue Adresse
oriel-account-confirm-address = Bestätigen Sie Ihre neue Adresse
oriel-account-confirm-address-ask = Ab jetzt als { $address } anmelden?
oriel-account-confirm-address-button = Diese Adresse verwenden
oriel-account-tokens = API-Token
oriel-account-token-copy = Kopieren Sie Ihr Token jetzt. Es wird nicht noch einmal angezeigt.
oriel-account-token-use = Ein Programm handelt in Ihrem Namen mit dem Header
oriel-account-token-name = Name
oriel-account-token-made = Erstellt
oriel-account-token-expires = Läuft ab
oriel-account-token-never = Nie
oriel-account-token-revoke = Widerrufen
oriel-account-token-new = Ein neues Token
oriel-account-token-days = Tage bis zum Ablauf
oriel-account-token-days-hint = Leer lassen, damit es nie abläuft.
oriel-account-token-make = Token erstellen

## Answers

oriel-account-link-sent = Sehen Sie in Ihr Postfach: Wir haben Ihnen einen Link geschickt.
oriel-account-link-expired = Dieser Link ist abgelaufen oder wurde schon verwendet. Fordern Sie einen neuen an.
oriel-account-confirmed = Ihre Adresse ist bestätigt. Sie können sich jetzt anmelden.
oriel-account-refused = Adresse oder Passwort sind falsch, oder das Konto ist noch nicht bestätigt.
oriel-account-wrong-password = Das ist nicht Ihr Passwort.
oriel-account-signed-in = Sie sind angemeldet.
oriel-account-signed-out = Sie sind abgemeldet.
oriel-account-signed-out-everywhere = Sie sind in allen Browsern abgemeldet.
oriel-account-password-changed = Ihr Passwort ist geändert. Ihre anderen Sitzungen und Ihre API-Token sind beendet.
oriel-account-address-changed = Ihre Adresse ist geändert.
oriel-account-token-revoked = Das Token ist widerrufen.

## Mail. A sentence with a link in it has three parts.

oriel-account-welcome = Willkommen
oriel-account-confirm-text = Folgen Sie diesem Link innerhalb von zwei Tagen, um Ihre Adresse zu bestätigen.
oriel-account-confirm-note = Wenn Sie sich nicht registriert haben, tun Sie nichts. Das Konto bleibt dann geschlossen.
oriel-account-address-text = Dieser Link gilt einen Tag lang, wenn Sie angemeldet sind.
oriel-account-address-note = Wenn Sie ihn nicht angefordert haben, tun Sie nichts.
oriel-account-reset-text = Dieser Link gilt einmal, innerhalb einer Stunde.
oriel-account-reset-note = Wenn Sie ihn nicht angefordert haben, tun Sie nichts. Ihr Passwort bleibt dann gleich.
oriel-account-moved = Ihre Adresse wurde geändert
oriel-account-moved-before = Ihr Konto läuft jetzt über { $address }. Damit können Sie sich
oriel-account-moved-link = anmelden
oriel-account-moved-after = {"."}
oriel-account-moved-note = Wenn Sie das nicht veranlasst haben, antworten Sie sofort auf diese E-Mail.
oriel-account-taken = Sie haben schon ein Konto
oriel-account-taken-before = Jemand wollte diese Adresse für ein weiteres Konto verwenden. Nichts wurde geändert. Wenn Sie das waren, melden Sie sich wie bisher an oder
oriel-account-taken-link = setzen Sie Ihr Passwort zurück
oriel-account-taken-after = {"."}
oriel-account-unknown = Es gibt kein Konto zum Zurücksetzen
oriel-account-unknown-before = Jemand wollte das Passwort für diese Adresse zurücksetzen, zu der es kein Konto gibt. Wenn Sie das waren, versuchen Sie eine andere Adresse oder
oriel-account-unknown-link = registrieren Sie sich
oriel-account-unknown-after = {"."}
