### Oriel's own words. This translation is model-written.

## Forms

oriel-required = Rellena este campo.
oriel-invalid = Este valor no es válido.
oriel-email = Escribe una dirección de correo, como nombre@example.com.
oriel-url = Escribe una dirección web, como https://example.com.
oriel-must-match = Los dos valores no coinciden.
oriel-length-between = Usa entre { $min } y { $max } caracteres.
oriel-length-min =
    { $min ->
        [one] Usa al menos { $min } carácter.
       *[other] Usa al menos { $min } caracteres.
    }
oriel-length-max =
    { $max ->
        [one] Usa como máximo { $max } carácter.
       *[other] Usa como máximo { $max } caracteres.
    }
oriel-choose-between = Elige entre { $min } y { $max }.
oriel-choose-min = Elige al menos { $min }.
oriel-choose-max = Elige como máximo { $max }.
oriel-choose-one = Elige una de estas opciones: { $choices }.
oriel-range-between = Escribe un número entre { $min } y { $max }.
oriel-range-min = Escribe { $min } o más.
oriel-range-max = Escribe { $max } o menos.
oriel-number = Escribe un número, como { $example }.
oriel-whole-number = Escribe un número entero.
oriel-not-negative = Escribe un número que no sea negativo.
oriel-smaller = Escribe un número más pequeño.
oriel-larger = Escribe un número más grande.
oriel-digits = Usa como máximo 28 cifras.
oriel-ambiguous = Esto se puede leer de dos maneras. Escribe { $one } o { $other }.
oriel-date = Escribe una fecha, como 2026-12-31.
oriel-nul = Quita el carácter NUL.
oriel-one-value = Indica un solo valor, no una lista ni un objeto.
oriel-text-not-file = Escribe texto aquí, no un archivo.
oriel-file = Elige un archivo.
oriel-image = Elige una imagen JPEG, PNG, GIF o WebP.
oriel-image-damaged = Esta imagen está dañada y no se puede leer.
oriel-image-bytes = Elige una imagen de { $max } bytes como máximo.
oriel-image-pixels = Elige una imagen de { $max } megapíxeles como máximo.

## Error pages

oriel-form-mistakes = El formulario tiene errores.
oriel-form-unreadable = No se puede leer lo que se ha enviado: { $cause }
oriel-too-large = Lo que se ha enviado supera el límite de { $limit }.
oriel-not-found = No hay ninguna página en esta dirección.
oriel-forbidden = No tienes permiso para hacer eso.
oriel-sign-in-first = Inicia sesión primero.
oriel-cross-site = Esta solicitud procede de otro sitio.
oriel-methods = Esta dirección solo acepta { $methods }.
oriel-formats = Esta dirección solo responde con { $formats }.
oriel-changed = Esto ha cambiado desde la última vez que lo viste.
oriel-link-expired = Este enlace ha caducado.
oriel-wait-seconds =
    { $count ->
        [one] Ha habido demasiados intentos. Vuelve a probar dentro de { $count } segundo.
       *[other] Ha habido demasiados intentos. Vuelve a probar dentro de { $count } segundos.
    }
oriel-wait-minutes = Ha habido demasiados intentos. Vuelve a probar dentro de { $count } minutos.
oriel-wait-hours = Ha habido demasiados intentos. Vuelve a probar dentro de { $count } horas.
oriel-refused = No se puede atender la solicitud.
oriel-unavailable = El sitio no está disponible ahora. Vuelve a probar en breve.
oriel-failed = Algo ha fallado por nuestra parte.
oriel-request-id = Solicitud { $id }
oriel-status-400 = Solicitud incorrecta
oriel-status-401 = No autorizado
oriel-status-403 = Prohibido
oriel-status-404 = No encontrado
oriel-status-405 = Método no permitido
oriel-status-406 = No aceptable
oriel-status-408 = Tiempo de espera agotado
oriel-status-409 = Conflicto
oriel-status-410 = Ya no está disponible
oriel-status-412 = Condición previa fallida
oriel-status-413 = Contenido demasiado grande
oriel-status-414 = Dirección demasiado larga
oriel-status-415 = Tipo de contenido no admitido
oriel-status-422 = Datos no válidos
oriel-status-429 = Demasiadas solicitudes
oriel-status-500 = Error interno del servidor
oriel-status-503 = Servicio no disponible
