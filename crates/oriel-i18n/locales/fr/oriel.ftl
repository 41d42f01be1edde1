### Oriel's own words. This translation is model-written.

## Forms

oriel-required = Remplissez ce champ.
oriel-invalid = Cette valeur n’est pas valide.
oriel-email = Saisissez une adresse e-mail, comme nom@example.com.
oriel-url = Saisissez une adresse web, comme https://example.com.
oriel-must-match = Les deux saisies sont différentes.
oriel-length-between = Utilisez entre { $min } et { $max } caractères.
oriel-length-min =
    { $min ->
        [one] Utilisez au moins { $min } caractère.
       *[other] Utilisez au moins { $min } caractères.
    }
oriel-length-max =
    { $max ->
        [one] Utilisez au plus { $max } caractère.
       *[other] Utilisez au plus { $max } caractères.
    }
oriel-choose-between = Choisissez-en entre { $min } et { $max }.
oriel-choose-min = Choisissez-en au moins { $min }.
oriel-choose-max = Choisissez-en au plus { $max }.
oriel-choose-one = Choisissez parmi : { $choices }.
oriel-range-between = Saisissez un nombre entre { $min } et { $max }.
oriel-range-min = Saisissez { $min } ou plus.
oriel-range-max = Saisissez { $max } ou moins.
oriel-number = Saisissez un nombre, comme { $example }.
oriel-whole-number = Saisissez un nombre entier.
oriel-not-negative = Saisissez un nombre qui n’est pas négatif.
oriel-smaller = Saisissez un nombre plus petit.
oriel-larger = Saisissez un nombre plus grand.
oriel-digits = Utilisez au plus 28 chiffres.
oriel-ambiguous = Cela peut se lire de deux façons. Écrivez { $one } ou { $other }.
oriel-date = Saisissez une date, comme 2026-12-31.
oriel-nul = Supprimez le caractère NUL.
oriel-one-value = Donnez une seule valeur, pas une liste ni un objet.
oriel-text-not-file = Saisissez du texte ici, pas un fichier.
oriel-file = Choisissez un fichier.
oriel-image = Choisissez une image JPEG, PNG, GIF ou WebP.
oriel-image-damaged = Cette image est endommagée et ne peut pas être lue.
oriel-image-bytes = Choisissez une image de { $max } octets au plus.
oriel-image-pixels = Choisissez une image de { $max } mégapixels au plus.

## Error pages

oriel-form-mistakes = Le formulaire contient des erreurs.
oriel-form-unreadable = Les données envoyées sont illisibles : { $cause }
oriel-too-large = Les données envoyées dépassent la limite de { $limit }.
oriel-not-found = Il n’y a pas de page à cette adresse.
oriel-forbidden = Vous n’avez pas le droit de faire cela.
oriel-sign-in-first = Connectez-vous d’abord.
oriel-cross-site = Cette requête provient d’un autre site.
oriel-methods = Cette adresse n’accepte que { $methods }.
oriel-formats = Cette adresse ne répond qu’en { $formats }.
oriel-changed = Cela a changé depuis votre dernière consultation.
oriel-link-expired = Ce lien a expiré.
oriel-wait-seconds =
    { $count ->
        [one] Il y a eu trop de tentatives. Réessayez dans { $count } seconde.
       *[other] Il y a eu trop de tentatives. Réessayez dans { $count } secondes.
    }
oriel-wait-minutes = Il y a eu trop de tentatives. Réessayez dans { $count } minutes.
oriel-wait-hours = Il y a eu trop de tentatives. Réessayez dans { $count } heures.
oriel-refused = La requête ne peut pas être traitée.
oriel-unavailable = Le site est indisponible pour le moment. Réessayez bientôt.
oriel-failed = Une erreur s’est produite de notre côté.
oriel-request-id = Requête { $id }
oriel-status-400 = Requête incorrecte
oriel-status-401 = Non autorisé
oriel-status-403 = Accès interdit
oriel-status-404 = Introuvable
oriel-status-405 = Méthode non autorisée
oriel-status-406 = Non acceptable
oriel-status-408 = Délai dépassé
oriel-status-409 = Conflit
oriel-status-410 = N’existe plus
oriel-status-412 = Précondition non remplie
oriel-status-413 = Contenu trop volumineux
oriel-status-414 = Adresse trop longue
oriel-status-415 = Type de contenu non pris en charge
oriel-status-422 = Données non valides
oriel-status-429 = Trop de requêtes
oriel-status-500 = Erreur interne du serveur
oriel-status-503 = Service indisponible
