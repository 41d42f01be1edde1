### The words of a site's theme. This translation is model-written.

oriel-site-contents = En esta página
oriel-site-feed = Feed
oriel-site-front-page = la página principal
oriel-site-languages = Idiomas
oriel-site-menu = Menú
oriel-site-missing = Página no encontrada
oriel-site-missing-help = No hay nada en esta dirección. Usa la búsqueda o empieza por { $link }.
oriel-site-moved = Página movida
oriel-site-moved-help = Esta página tiene { $link }.
oriel-site-moved-link = una nueva dirección
oriel-site-neighbours = Páginas contiguas
oriel-site-newer = Más recientes
oriel-site-next = Siguiente
oriel-site-numbered-title = { $title }, página { $page }
oriel-site-older = Más antiguas
oriel-site-page-of = Página { $page } de { $pages }
oriel-site-pages = Páginas
oriel-site-previous = Anterior
oriel-site-search = Buscar
oriel-site-search-button = Buscar
oriel-site-search-failed = No se pudo cargar el índice de búsqueda.
oriel-site-search-in = Buscar en { $site }
oriel-site-search-words = Palabras que buscar
oriel-site-searching = Buscando…
oriel-site-skip = Saltar al contenido
oriel-site-tagged = Con la etiqueta «{ $tag }»
oriel-site-tags = Etiquetas
oriel-site-updated = Actualizado el { $date }
oriel-site-matches =
    { $count ->
        [0] Ninguna página coincide.
        [one] { $count } página coincide.
       *[other] { $count } páginas coinciden.
    }
