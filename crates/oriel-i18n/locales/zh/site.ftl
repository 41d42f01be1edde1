### The words of a site's theme. This translation is model-written.

oriel-site-contents = 本页内容
oriel-site-feed = 订阅源
oriel-site-front-page = 首页
oriel-site-languages = 语言
oriel-site-menu = 菜单
oriel-site-missing = 找不到页面
oriel-site-missing-help = 此地址没有内容。请搜索，或从{ $link }开始。
oriel-site-moved = 已移动
oriel-site-moved-help = 此页面{ $link }。
oriel-site-moved-link = 已移动
oriel-site-neighbours = 相邻页面
oriel-site-newer = 较新
oriel-site-next = 下一页
oriel-site-numbered-title = { $title }（第 { $page } 页）
oriel-site-older = 较早
oriel-site-page-of = 第 { $page } 页，共 { $pages } 页
oriel-site-pages = 分页
oriel-site-previous = 上一页
oriel-site-search = 搜索
oriel-site-search-button = 搜索
oriel-site-search-failed = 无法加载搜索索引。
oriel-site-search-in = 搜索{ $site }
oriel-site-search-words = 要搜索的词语
oriel-site-searching = 正在搜索…
oriel-site-skip = 跳到正文
oriel-site-tagged = 标签“{ $tag }”
oriel-site-tags = 标签
oriel-site-updated = 更新于 { $date }
oriel-site-matches =
    { $count ->
        [0] 没有匹配的页面。
       *[other] 有 { $count } 个页面匹配。
    }
