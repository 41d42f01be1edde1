### The words of a site's theme. This translation is model-written.

oriel-site-contents = Sur cette page
oriel-site-feed = Flux
oriel-site-front-page = la page d’accueil
oriel-site-languages = Langues
oriel-site-menu = Menu
oriel-site-missing = Page introuvable
oriel-site-missing-help = Il n’y a rien à cette adresse. Lancez une recherche, ou repartez de { $link }.
oriel-site-moved = Page déplacée
oriel-site-moved-help = Cette page a { $link }.
oriel-site-moved-link = changé d’adresse
oriel-site-neighbours = Pages voisines
oriel-site-newer = Plus récents
oriel-site-next = Suivant
oriel-site-numbered-title = { $title }, page { $page }
oriel-site-older = Plus anciens
oriel-site-page-of = Page { $page } sur { $pages }
oriel-site-pages = Pages
oriel-site-previous = Précédent
oriel-site-search = Recherche
oriel-site-search-button = Rechercher
oriel-site-search-failed = L’index de recherche n’a pas pu être chargé.
oriel-site-search-in = Rechercher dans { $site }
oriel-site-search-words = Mots à rechercher
oriel-site-searching = Recherche en cours…
oriel-site-skip = Aller au contenu
oriel-site-tagged = Étiquette « { $tag } »
oriel-site-tags = Étiquettes
oriel-site-updated = Mis à jour le { $date }
oriel-site-matches =
    { $count ->
        [0] Aucune page ne correspond.
        [one] { $count } page correspond.
       *[other] { $count } pages correspondent.
    }
