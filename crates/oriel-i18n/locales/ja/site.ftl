### The words of a site's theme. This translation is model-written.

oriel-site-contents = このページの内容
oriel-site-feed = フィード
oriel-site-front-page = トップページ
oriel-site-languages = 言語
oriel-site-menu = メニュー
oriel-site-missing = ページが見つかりません
oriel-site-missing-help = このアドレスにページはありません。検索するか、{ $link }からお探しください。
oriel-site-moved = 移動しました
oriel-site-moved-help = このページは{ $link }。
oriel-site-moved-link = 移動しました
oriel-site-neighbours = 前後のページ
oriel-site-newer = 新しい記事
oriel-site-next = 次へ
oriel-site-numbered-title = { $title }（{ $page }ページ目）
oriel-site-older = 古い記事
oriel-site-page-of = { $page } / { $pages } ページ
oriel-site-pages = ページ
oriel-site-previous = 前へ
oriel-site-search = 検索
oriel-site-search-button = 検索
oriel-site-search-failed = 検索インデックスを読み込めませんでした。
oriel-site-search-in = { $site }を検索
oriel-site-search-words = 検索する語句
oriel-site-searching = 検索中…
oriel-site-skip = 本文へスキップ
oriel-site-tagged = タグ「{ $tag }」
oriel-site-tags = タグ
oriel-site-updated = { $date }更新
oriel-site-matches =
    { $count ->
        [0] 一致するページはありません。
       *[other] { $count }件のページが一致しました。
    }
