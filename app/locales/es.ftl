### This translation, like the templates that end in `.es`, is model-written.

## The layout

skip = Saltar al contenido
nav = Principal
nav-books = Libros
nav-docs = Manual
nav-blog = Blog
nav-about = Acerca de
sign-out = Cerrar sesión
sign-in = Iniciar sesión
sign-up = Registrarse
feed-link = Libros nuevos
footer = Bookshelf es la aplicación de referencia de Oriel.
feeds = Libros nuevos:
language = Idioma

## Books

book-add = Añadir un libro
book-edit = Editar el libro
search-hint = Título, autor o ISBN
search = Buscar
shelf-empty = La estantería está vacía.
title = Título
rating = Valoración
authors = Autores
pages = Páginas
previous = Anterior
next = Siguiente
isbn-hint = 10 o 13 cifras, tal como están impresas.
authors-hint = En orden, separados por comas.
cover-remove = Quitar la portada
save = Guardar
cancel = Cancelar
cover = Portada
no-match = Ningún libro coincide con «{ $query }».
stars = { $stars } de 5
book-count =
    { $count ->
        [one] { $count } libro
       *[other] { $count } libros
    }
page-of = página { $page } de { $pages }
cover-alt = La portada
added = Añadido
edit = Editar
delete-ask = Eliminar este libro…
delete = Eliminar
all-books = Todos los libros
book-saved = Guardado.
book-list = Lista de libros
book-added = Se ha añadido «{ $title }».
book-deleted = Se ha eliminado «{ $title }».
feed-description = Los libros más recientes de la estantería
feed-summary = De { $byline }. Valoración: { $stars } de 5.
isbn-taken = Este libro ya está en la estantería.
isbn-length = Un ISBN tiene 10 cifras, o 13 que empiezan por 978 o 979.
isbn-check-digit = El dígito de control no coincide. Revisa si hay una cifra mal escrita.

## Accounts

confirm-account = Confirma tu cuenta
confirm-account-button = Confirmar mi cuenta
confirm-account-ask = ¿Abrir una cuenta para { $address }?
reset-password = Restablece tu contraseña
email = Dirección de correo
send-link = Enviarme un enlace
choose-password = Elige una contraseña nueva
new-password = Contraseña nueva
password-hint = Al menos 10 caracteres.
change-password = Cambiar mi contraseña
for-address = Para { $address }
forgot-password = He olvidado mi contraseña
have-account = Ya tengo una cuenta
password = Contraseña
link-sent = Revisa tu correo: te hemos enviado un enlace para continuar.
sign-up-expired = Este enlace ha caducado. Regístrate de nuevo para recibir otro.
address-confirmed = Tu dirección está confirmada. Ya puedes iniciar sesión.
sign-in-refused = La dirección o la contraseña no son correctas, o la cuenta aún no está confirmada.
signed-in = Has iniciado sesión.
signed-out = Has cerrado la sesión.
reset-expired = Este enlace ha caducado o ya se ha usado. Pide otro.
password-changed = Tu contraseña ha cambiado y se han cerrado tus demás sesiones.
already-registered = Ya tienes una cuenta
no-account = No hay ninguna cuenta que restablecer

## Subscribers

confirm-subscription = Confirma tu suscripción
confirm-subscription-button = Confirmar mi suscripción
confirm-subscription-ask = ¿Enviar avisos de libros nuevos a { $address }?
unsubscribe = Darse de baja
unsubscribe-ask = ¿Dejar de recibir avisos de libros nuevos?
subscription-sent = Revisa tu correo: te hemos enviado un enlace de confirmación.
subscription-expired = Este enlace ha caducado. Suscríbete de nuevo para recibir otro.
subscribed = Te has suscrito y te avisaremos de cada libro nuevo.
news-subject = Nuevo en la estantería: { $title }
news-by = De { $byline }
news-reason = Pediste a Bookshelf que te enviara este correo.
news-leave = Para darte de baja:
news = Nuevo en la estantería:
