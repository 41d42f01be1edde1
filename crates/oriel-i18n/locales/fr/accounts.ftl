### The words of `oriel generate auth`. This translation is model-written.

## Pages

oriel-account-sign-in = Se connecter
oriel-account-sign-up = S’inscrire
oriel-account-sign-out = Se déconnecter
oriel-account-sign-out-everywhere = Se déconnecter partout
oriel-account-link = Compte
oriel-account-title = Votre compte
oriel-account-signed-in-as = Session ouverte avec { $address }.
oriel-account-email = Adresse e-mail
oriel-account-password = Mot de passe
oriel-account-current-password = Mot de passe actuel
oriel-account-new-password = Nouveau mot de passe
oriel-account-password-hint = Au moins 10 caractères.
oriel-account-forgot = J’ai oublié mon mot de passe
oriel-account-have-one = J’ai déjà un compte
oriel-account-cancel = Annuler
oriel-account-send-link = M’envoyer un lien
oriel-account-confirm = Confirmez votre compte
oriel-account-confirm-ask = Ouvrir un compte pour { $address } ?
oriel-account-confirm-button = Confirmer mon compte
oriel-account-reset = Réinitialisez votre mot de passe
oriel-account-choose-password = Choisissez un nouveau mot de passe
oriel-account-for = Pour { $address }
oriel-account-change-password = Changez votre mot de passe
oriel-account-change-password-button = Changer mon mot de passe
oriel-account-change-address = Changez votre adresse
oriel-account-new-address = Nouvelle adresse
oriel-account-confirm-address = Confirmez votre nouvelle adresse
oriel-account-confirm-address-ask = Se connecter désormais avec { $address } ?
oriel-account-confirm-address-button = Utiliser cette adresse
oriel-account-tokens = Jetons d’API
oriel-account-token-copy = Copiez votre jeton maintenant. Il ne sera plus affiché.
oriel-account-token-use = Un programme agit en votre nom lorsqu’il envoie
oriel-account-token-name = Nom
oriel-account-token-made = Création
oriel-account-token-expires = Expiration
oriel-account-token-never = Jamais
oriel-account-token-revoke = Révoquer
oriel-account-token-new = Un nouveau jeton
oriel-account-token-days = Jours avant l’expiration
oriel-account-token-days-hint = Laissez vide pour qu’il n’expire jamais.
oriel-account-token-make = Créer un jeton

## Answers

oriel-account-link-sent = Consultez vos e-mails : nous vous avons envoyé un lien pour continuer.
oriel-account-link-expired = Ce lien a expiré ou a déjà servi. Demandez-en un nouveau.
oriel-account-confirmed = Votre adresse est confirmée. Vous pouvez vous connecter.
oriel-account-refused = L’adresse ou le mot de passe est incorrect, ou le compte n’est pas encore confirmé.
oriel-account-wrong-password = Ce n’est pas votre mot de passe.
oriel-account-signed-in = Votre session est ouverte.
oriel-account-signed-out = Votre session est fermée.
oriel-account-signed-out-everywhere = Votre session est fermée dans tous les navigateurs.
oriel-account-password-changed = Votre mot de passe est changé. Vos autres sessions et vos jetons d’API ont pris fin.
oriel-account-address-changed = Votre adresse est changée.
oriel-account-token-revoked = Le jeton est révoqué.

## Mail. A sentence with a link in it has three parts.

oriel-account-welcome = Bienvenue
oriel-account-confirm-text = Suivez ce lien dans les deux jours pour confirmer votre adresse.
oriel-account-confirm-note = Si cette inscription ne vient pas de vous, ne faites rien : le compte restera fermé.
oriel-account-address-text = Ce lien est valable un jour, tant que votre session est ouverte.
oriel-account-address-note = Si vous ne l’avez pas demandé, ne faites rien.
oriel-account-reset-text = Ce lien ne sert qu’une fois, dans l’heure.
oriel-account-reset-note = Si vous ne l’avez pas demandé, ne faites rien : votre mot de passe restera le même.
oriel-account-moved = Votre adresse a été changée
oriel-account-moved-before = Votre compte est passé à { $address }, avec laquelle il faut
oriel-account-moved-link = vous connecter
oriel-account-moved-after = {" "}désormais.
oriel-account-moved-note = Si vous ne l’avez pas demandé, répondez tout de suite à cet e-mail.
oriel-account-taken = Vous avez déjà un compte
oriel-account-taken-before = Quelqu’un a voulu utiliser cette adresse pour un autre compte. Rien n’a changé. Si c’était vous, connectez-vous comme d’habitude ou
oriel-account-taken-link = réinitialisez votre mot de passe
oriel-account-taken-after = {"."}
oriel-account-unknown = Il n’y a pas de compte à réinitialiser
oriel-account-unknown-before = Quelqu’un a demandé à réinitialiser le mot de passe de cette adresse, qui n’a pas de compte. Si c’était vous, essayez une autre de vos adresses ou
oriel-account-unknown-link = inscrivez-vous
oriel-account-unknown-after = {"."}
