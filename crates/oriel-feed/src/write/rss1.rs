//! RSS 1.0, with its Dublin Core, content and enclosure modules.

use oriel_view::Result;

use super::xml::Xml;
use super::{DC_TERMS_NAMESPACE, Needs, as_html, rfc3339};
use crate::FeedFormat;
use crate::resolve::{Channel, Item};

const NAMESPACES: [(&str, &str); 6] = [
    ("xmlns", "http://purl.org/rss/1.0/"),
    ("xmlns:rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"),
    ("xmlns:dc", "http://purl.org/dc/elements/1.1/"),
    ("xmlns:dcterms", DC_TERMS_NAMESPACE),
    ("xmlns:content", "http://purl.org/rss/1.0/modules/content/"),
    ("xmlns:enc", "http://purl.oclc.org/net/rss_2.0/enc#"),
];

pub(super) fn write(channel: &Channel, items: &[Item]) -> Result<Vec<u8>> {
    let link = Needs::feed(FeedFormat::Rss1).get("`link`", channel.link.as_ref())?;
    let mut xml = Xml::new();
    xml.open("rdf:RDF", &NAMESPACES);
    xml.open(
        "channel",
        &[("rdf:about", channel.self_link.as_ref().unwrap_or(link))],
    );
    xml.text("title", &channel.title);
    xml.text("link", link);
    xml.text(
        "description",
        channel.description.as_ref().unwrap_or(&channel.title),
    );
    xml.each("dc:date", channel.modified.map(rfc3339));
    xml.each(
        "dc:creator",
        channel.authors.iter().map(|author| &author.name),
    );
    xml.each("dc:language", &channel.language);
    xml.each("dc:rights", &channel.copyright);
    xml.open("items", &[]);
    xml.open("rdf:Seq", &[]);
    for iri in items.iter().flat_map(|item| &item.iri) {
        xml.empty("rdf:li", &[("rdf:resource", iri)]);
    }
    xml.close("rdf:Seq");
    xml.close("items");
    xml.close("channel");
    for (index, item) in items.iter().enumerate() {
        write_item(index, item, &mut xml)?;
    }
    xml.close("rdf:RDF");
    Ok(xml.into_bytes())
}

fn write_item(index: usize, item: &Item, xml: &mut Xml) -> Result<()> {
    let needs = Needs::entry(FeedFormat::Rss1, index, item);
    let link = needs.get("`link`", item.link.as_ref())?;
    xml.open("item", &[("rdf:about", item.iri.as_ref().unwrap_or(link))]);
    xml.text("title", needs.get("`title`", item.title.as_ref())?);
    xml.text("link", link);
    xml.each("description", item.summary.as_deref().map(as_html));
    xml.each("content:encoded", &item.content);
    xml.each("dc:date", item.issued.or(item.modified).map(rfc3339));
    xml.each("dcterms:issued", item.issued.map(rfc3339));
    xml.each("dcterms:modified", item.modified.map(rfc3339));
    xml.each("dc:creator", item.authors.iter().map(|author| &author.name));
    xml.each("dc:subject", &item.tags);
    if let Some(file) = &item.file {
        let length = file.length.map(|length| length.to_string());
        let mut attributes = vec![("rdf:resource", &*file.url), ("enc:type", &file.media_type)];
        attributes.extend(length.as_deref().map(|length| ("enc:length", length)));
        xml.empty("enc:enclosure", &attributes);
    }
    xml.close("item");
    Ok(())
}
