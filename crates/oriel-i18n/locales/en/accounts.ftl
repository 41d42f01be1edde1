### The words of `oriel generate auth`.

## Pages

oriel-account-sign-in = Sign in
oriel-account-sign-up = Sign up
oriel-account-sign-out = Sign out
oriel-account-sign-out-everywhere = Sign out everywhere
oriel-account-link = Account
oriel-account-title = Your account
oriel-account-signed-in-as = You are signed in as { $address }.
oriel-account-email = Email address
oriel-account-password = Password
oriel-account-current-password = Current password
oriel-account-new-password = New password
oriel-account-password-hint = At least 10 characters.
oriel-account-forgot = I forgot my password
oriel-account-have-one = I have an account
oriel-account-cancel = Cancel
oriel-account-send-link = Send me a link
oriel-account-confirm = Confirm your account
oriel-account-confirm-ask = Open an account for { $address }?
oriel-account-confirm-button = Confirm my account
oriel-account-reset = Reset your password
oriel-account-choose-password = Choose a new password
oriel-account-for = For { $address }
oriel-account-change-password = Change your password
oriel-account-change-password-button = Change my password
oriel-account-change-address = Change your address
oriel-account-new-address = New address
oriel-account-confirm-address = Confirm your new address
oriel-account-confirm-address-ask = Sign in as { $address } from now on?
oriel-account-confirm-address-button = Use this address
oriel-account-tokens = API tokens
oriel-account-token-copy = Copy your token now. It will not be shown again.
oriel-account-token-use = A program acts for you when it sends
oriel-account-token-name = Name
oriel-account-token-made = Made
oriel-account-token-expires = Expires
oriel-account-token-never = Never
oriel-account-token-revoke = Revoke
oriel-account-token-new = A new token
oriel-account-token-days = Days until it expires
oriel-account-token-days-hint = Leave it empty for never.
oriel-account-token-make = Make a token

## Answers

oriel-account-link-sent = Check your mail: we have sent you a link to go on.
oriel-account-link-expired = This link has expired or has been used. Ask for a new one.
oriel-account-confirmed = Your address is confirmed. You can sign in now.
oriel-account-refused = The address or password is wrong, or the account is not confirmed yet.
oriel-account-wrong-password = That is not your password.
oriel-account-signed-in = You are signed in.
oriel-account-signed-out = You are signed out.
oriel-account-signed-out-everywhere = You are signed out in every browser.
oriel-account-password-changed = Your password is changed. Your other sessions and your API tokens have ended.
oriel-account-address-changed = Your address is changed.
oriel-account-token-revoked = The token is revoked.

## Mail. A sentence with a link in it has three parts.

oriel-account-welcome = Welcome
oriel-account-confirm-text = Follow this link within two days to confirm your address.
oriel-account-confirm-note = If you did not sign up, do nothing, and the account stays closed.
oriel-account-address-text = This link works for a day, while you are signed in.
oriel-account-address-note = If you did not ask for it, do nothing.
oriel-account-reset-text = This link works once, within an hour.
oriel-account-reset-note = If you did not ask for it, do nothing, and your password stays as it is.
oriel-account-moved = Your address was changed
oriel-account-moved-before = Your account has moved to { $address }, and you
oriel-account-moved-link = sign in
oriel-account-moved-after = {" "}with that from now on.
oriel-account-moved-note = If you did not ask for this, answer this mail at once.
oriel-account-taken = You already have an account
oriel-account-taken-before = Somebody tried to use this address for another. Nothing has changed. If it was you, sign in as before, or
oriel-account-taken-link = reset your password
oriel-account-taken-after = {"."}
oriel-account-unknown = There is no account to reset
oriel-account-unknown-before = Somebody asked to reset a password for this address, which has no account. If it was you, try another of your addresses, or
oriel-account-unknown-link = sign up
oriel-account-unknown-after = {"."}
