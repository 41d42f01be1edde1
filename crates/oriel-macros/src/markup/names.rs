//! The vocabulary of HTML, SVG and MathML.

const VOID: &str = "area base br col embed hr img input link meta source track wbr";

const HTML: &str = "\
    a abbr address article aside audio b bdi bdo blockquote body button canvas caption center cite \
    code colgroup data datalist dd del details dfn dialog div dl dt em fieldset figcaption figure \
    font footer form h1 h2 h3 h4 h5 h6 head header hgroup html i iframe ins kbd label legend li \
    main map mark menu meter nav noscript object ol optgroup option output p picture pre progress \
    q rp rt ruby s samp script search section select selectedcontent slot small span strong style \
    sub summary sup table tbody td template textarea tfoot th thead time title tr u ul var video";

const SVG: &str = "\
    animate animateMotion animateTransform circle clipPath defs desc ellipse feBlend feColorMatrix \
    feComponentTransfer feComposite feConvolveMatrix feDiffuseLighting feDisplacementMap \
    feDistantLight feDropShadow feFlood feFuncA feFuncB feFuncG feFuncR feGaussianBlur feImage \
    feMerge feMergeNode feMorphology feOffset fePointLight feSpecularLighting feSpotLight feTile \
    feTurbulence filter foreignObject g image line linearGradient marker mask metadata mpath path \
    pattern polygon polyline radialGradient rect set stop svg switch symbol text textPath tspan \
    use view";

const MATHML: &str = "\
    annotation maction math menclose merror mfrac mi mmultiscripts mn mo mover mpadded mphantom \
    mprescripts mroot mrow ms mspace msqrt mstyle msub msubsup msup mtable mtd mtext mtr munder \
    munderover semantics";

const BOOLEAN_ATTRIBUTES: &str = "\
    allowfullscreen async autofocus autoplay checked controls default defer disabled \
    formnovalidate hidden inert ismap itemscope loop multiple muted nomodule novalidate open \
    playsinline readonly required reversed selected";

fn elements() -> impl Iterator<Item = &'static str> {
    [HTML, VOID, SVG, MATHML]
        .into_iter()
        .flat_map(str::split_whitespace)
}

/// Whether it is a standard element, a custom one or one with a namespace prefix.
pub(super) fn is_element(name: &str) -> bool {
    name.contains(['-', ':']) || elements().any(|known| known == name)
}

pub(super) fn nearest_element(name: &str) -> Option<&'static str> {
    let name = name.to_lowercase();
    elements()
        .map(|known| (strsim::osa_distance(&name, &known.to_lowercase()), known))
        .filter(|(distance, _)| *distance <= (name.len() / 3).max(1))
        .min_by_key(|(distance, known)| (*distance, known.get(..1) != name.get(..1)))
        .map(|(_, known)| known)
}

pub(super) fn is_void(name: &str) -> bool {
    VOID.split_whitespace().any(|known| known == name)
}

pub(super) fn is_boolean_attribute(name: &str) -> bool {
    (BOOLEAN_ATTRIBUTES.split_whitespace()).any(|known| known == name)
}

/// Whether a URL that starts like this has a harmless scheme, whatever follows.
pub(super) fn settles_scheme(start: &str) -> bool {
    ["/", "./", "../", "#", "?", "http:", "https:", "mailto:"]
        .iter()
        .any(|prefix| start.starts_with(prefix))
}
