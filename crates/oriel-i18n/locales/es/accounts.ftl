### The words of `oriel generate auth`. This translation is model-written.

## Pages

oriel-account-sign-in = Iniciar sesión
oriel-account-sign-up = Registrarse
oriel-account-sign-out = Cerrar sesión
oriel-account-sign-out-everywhere = Cerrar todas las sesiones
oriel-account-link = Cuenta
oriel-account-title = Tu cuenta
oriel-account-signed-in-as = Has iniciado sesión como { $address }.
oriel-account-email = Dirección de correo
oriel-account-password = Contraseña
oriel-account-current-password = Contraseña actual
oriel-account-new-password = Contraseña nueva
oriel-account-password-hint = Al menos 10 caracteres.
oriel-account-forgot = He olvidado mi contraseña
oriel-account-have-one = Ya tengo una cuenta
oriel-account-cancel = Cancelar
oriel-account-send-link = Enviarme un enlace
oriel-account-confirm = Confirma tu cuenta
oriel-account-confirm-ask = ¿Abrir una cuenta para { $address }?
oriel-account-confirm-button = Confirmar mi cuenta
oriel-account-reset = Restablece tu contraseña
oriel-account-choose-password = Elige una contraseña nueva
oriel-account-for = Para { $address }
oriel-account-change-password = Cambia tu contraseña
oriel-account-change-password-button = Cambiar mi contraseña
oriel-account-change-address = Cambia tu dirección
oriel-account-new-address = Dirección nueva
oriel-account-confirm-address = Confirma tu nueva dirección
oriel-account-confirm-address-ask = ¿Iniciar sesión como { $address } a partir de ahora?
oriel-account-confirm-address-button = Usar esta dirección
oriel-account-tokens = Tokens de API
oriel-account-token-copy = Copia tu token ahora. No se volverá a mostrar.
oriel-account-token-use = Un programa actúa en tu nombre cuando envía
oriel-account-token-name = Nombre
oriel-account-token-made = Creado
oriel-account-token-expires = Caduca
oriel-account-token-never = Nunca
oriel-account-token-revoke = Revocar
oriel-account-token-new = Un token nuevo
oriel-account-token-days = Días hasta que caduque
oriel-account-token-days-hint = Déjalo vacío para que no caduque.
oriel-account-token-make = Crear un token

## Answers

oriel-account-link-sent = Revisa tu correo: te hemos enviado un enlace para continuar.
oriel-account-link-expired = Este enlace ha caducado o ya se ha usado. Pide otro.
oriel-account-confirmed = Tu dirección está confirmada. Ya puedes iniciar sesión.
oriel-account-refused = La dirección o la contraseña no son correctas, o la cuenta aún no está confirmada.
oriel-account-wrong-password = Esa no es tu contraseña.
oriel-account-signed-in = Has iniciado sesión.
oriel-account-signed-out = Has cerrado la sesión.
oriel-account-signed-out-everywhere = Has cerrado la sesión en todos los navegadores.
oriel-account-password-changed = Tu contraseña ha cambiado. Tus demás sesiones y tus tokens de API ya no son válidos.
oriel-account-address-changed = Tu dirección ha cambiado.
oriel-account-token-revoked = El token se ha revocado.

## Mail. A sentence with a link in it has three parts.

oriel-account-welcome = Te damos la bienvenida
oriel-account-confirm-text = Sigue este enlace en los próximos dos días para confirmar tu dirección.
oriel-account-confirm-note = Si no te has registrado, no hagas nada y la cuenta seguirá cerrada.
oriel-account-address-text = Este enlace sirve durante un día, con la sesión iniciada.
oriel-account-address-note = Si no lo has pedido, no hagas nada.
oriel-account-reset-text = Este enlace sirve una sola vez, durante una hora.
oriel-account-reset-note = Si no lo has pedido, no hagas nada y tu contraseña seguirá siendo la misma.
oriel-account-moved = Se ha cambiado tu dirección
oriel-account-moved-before = Tu cuenta ha pasado a { $address }, y con esa dirección debes
oriel-account-moved-link = iniciar sesión
oriel-account-moved-after = {" "}a partir de ahora.
oriel-account-moved-note = Si no lo has pedido, responde a este correo cuanto antes.
oriel-account-taken = Ya tienes una cuenta
oriel-account-taken-before = Alguien ha intentado usar esta dirección para otra cuenta. No ha cambiado nada. Si has sido tú, inicia sesión como siempre o
oriel-account-taken-link = restablece tu contraseña
oriel-account-taken-after = {"."}
oriel-account-unknown = No hay ninguna cuenta que restablecer
oriel-account-unknown-before = Alguien ha pedido restablecer la contraseña de esta dirección, que no tiene cuenta. Si has sido tú, prueba con otra de tus direcciones o
oriel-account-unknown-link = regístrate
oriel-account-unknown-after = {"."}
