### The words of a site's theme. This translation is model-written.

oriel-site-contents = Nesta página
oriel-site-feed = Feed
oriel-site-front-page = página inicial
oriel-site-languages = Idiomas
oriel-site-menu = Menu
oriel-site-missing = Página não encontrada
oriel-site-missing-help = Não há nada neste endereço. Faça uma pesquisa ou comece pela { $link }.
oriel-site-moved = Página movida
oriel-site-moved-help = Esta página { $link }.
oriel-site-moved-link = mudou de endereço
oriel-site-neighbours = Páginas vizinhas
oriel-site-newer = Mais recentes
oriel-site-next = Seguinte
oriel-site-numbered-title = { $title }, página { $page }
oriel-site-older = Mais antigas
oriel-site-page-of = Página { $page } de { $pages }
oriel-site-pages = Páginas
oriel-site-previous = Anterior
oriel-site-search = Pesquisa
oriel-site-search-button = Pesquisar
oriel-site-search-failed = Não foi possível carregar o índice de pesquisa.
oriel-site-search-in = Pesquisar em { $site }
oriel-site-search-words = Palavras a pesquisar
oriel-site-searching = Pesquisando…
oriel-site-skip = Ir para o conteúdo
oriel-site-tagged = Com a etiqueta “{ $tag }”
oriel-site-tags = Etiquetas
oriel-site-updated = Atualizado em { $date }
oriel-site-matches =
    { $count ->
        [0] Nenhuma página encontrada.
        [one] { $count } página encontrada.
       *[other] { $count } páginas encontradas.
    }
