//! Whom to believe, and what to tell browsers.

use std::net::{IpAddr, SocketAddr};

use actix_web::HttpRequest;
use actix_web::dev::ServiceRequest;
use actix_web::http::header::{self, HeaderMap, HeaderName, HeaderValue};
use ipnet::IpNet;
use oriel_view::Urls;
use percent_encoding::percent_decode_str;

use super::RequestId;
use crate::app::Security;
use crate::{Error, Result};

pub(crate) struct Policy {
    headers: Vec<(HeaderName, HeaderValue)>,
    proxies: Vec<IpNet>,
    origins: Vec<String>,
}

impl Policy {
    pub(crate) fn new(settings: &Security, urls: &Urls) -> Result<Self> {
        let mut headers = vec![
            (
                header::X_CONTENT_TYPE_OPTIONS,
                HeaderValue::from_static("nosniff"),
            ),
            (
                header::REFERRER_POLICY,
                HeaderValue::from_static("same-origin"),
            ),
        ];
        let policy: Vec<_> = settings
            .content_security_policy
            .split_whitespace()
            .collect();
        if settings.content_security_policy == Security::CONTENT_POLICY {
            // Cloning a static value touches no counter that the workers share.
            let policy = HeaderValue::from_static(Security::CONTENT_POLICY);
            headers.push((header::CONTENT_SECURITY_POLICY, policy));
        } else if !policy.is_empty() {
            let policy = policy.join(" ").try_into().map_err(|_| {
                Error::internal("`security.content_security_policy` holds a control character")
            })?;
            headers.push((header::CONTENT_SECURITY_POLICY, policy));
        }
        if urls.origin().starts_with("https:") {
            let year = HeaderValue::from_static("max-age=31536000");
            headers.push((header::STRICT_TRANSPORT_SECURITY, year));
        }

        let proxies = settings.trusted_proxies.iter().map(|text| {
            text.parse().or_else(|_| text.parse::<IpAddr>().map(IpNet::from)).map_err(|_| {
                Error::internal(format!(
                    "`{text}` in `security.trusted_proxies` is neither an address nor a range such as 10.0.0.0/8"
                ))
            })
        });
        let origins = settings
            .trusted_origins
            .iter()
            .map(|origin| Ok(Urls::new(origin)?.origin().to_owned()));
        Ok(Self {
            headers,
            proxies: proxies.collect::<Result<_>>()?,
            origins: origins
                .chain([Ok(urls.origin().to_owned())])
                .collect::<Result<_>>()?,
        })
    }

    /// Removes what only a trusted proxy may say, so that actix-web's `ConnectionInfo` cannot be
    /// misled either, and gives the request its id.
    pub(crate) fn admit(&self, request: &mut ServiceRequest) -> RequestId {
        let is_proxy = |peer: SocketAddr| self.is_proxy(peer.ip());
        if !self.proxies.is_empty() && request.peer_addr().is_some_and(is_proxy) {
            return RequestId::given(request.headers()).unwrap_or_else(RequestId::fresh);
        }
        let is_forwarded = |name: &HeaderName| {
            name == header::FORWARDED || name.as_str().starts_with("x-forwarded-")
        };
        if request.headers().keys().any(is_forwarded) {
            request.headers_mut().retain(|name, _| !is_forwarded(name));
        }
        RequestId::fresh()
    }

    fn is_proxy(&self, address: IpAddr) -> bool {
        self.proxies
            .iter()
            .any(|range| range.contains(&address.to_canonical()))
    }

    /// Walks `X-Forwarded-For` back from the peer for as long as each hop is a trusted proxy.
    pub(crate) fn client_ip(&self, request: &HttpRequest) -> Option<IpAddr> {
        let lists = request.headers().get_all(header::X_FORWARDED_FOR);
        let hops: Vec<&[u8]> = lists
            .flat_map(|list| list.as_bytes().split(|&byte| byte == b','))
            .collect();
        let mut client = request.peer_addr()?.ip();
        for hop in hops.into_iter().rev().map(String::from_utf8_lossy) {
            let hop = hop.trim();
            match hop
                .parse()
                .or_else(|_| hop.parse::<SocketAddr>().map(|with_port| with_port.ip()))
            {
                Ok(address) if self.is_proxy(client) => client = address,
                _ => break,
            }
        }
        Some(client.to_canonical())
    }

    /// Whether a browser says that another site made this request. A client that says nothing is
    /// no browser, so it holds no visitor's cookies to abuse.
    pub(crate) fn is_cross_site(&self, request: &HttpRequest) -> bool {
        let text = |name| {
            request
                .headers()
                .get(name)
                .map(|value| value.to_str().unwrap_or("?"))
        };
        let origin = text(header::ORIGIN);
        if origin.is_some_and(|origin| self.origins.iter().any(|known| known == origin)) {
            return false;
        }
        match (text(HeaderName::from_static("sec-fetch-site")), origin) {
            (Some(site), _) => !matches!(site, "same-origin" | "none"),
            (None, Some(origin)) => {
                let host = origin.split_once("://").map(|(_, host)| host);
                host.is_none() || host != text(header::HOST)
            }
            (None, None) => false,
        }
    }

    /// Adds the security headers that the action has not set itself.
    pub(crate) fn secure(&self, headers: &mut HeaderMap) {
        for (name, value) in &self.headers {
            // One look-up serves, since actions seldom set these.
            let mut own = headers.insert(name.clone(), value.clone());
            if let Some(first) = own.next() {
                headers.insert(name.clone(), first);
                own.for_each(|value| headers.append(name.clone(), value));
            }
        }
    }
}

/// `place` as a path, if following it stays under the base URL.
pub(crate) fn on_site<'a>(place: &'a str, urls: &Urls) -> Option<&'a str> {
    let path = place.strip_prefix(urls.origin()).unwrap_or(place);
    let below = path.strip_prefix(urls.prefix())?;
    let mut segments = below.split(['?', '#']).next()?.split('/');
    let goes_up = |segment: &str| percent_decode_str(segment).eq(*b"..");
    let stays = path.starts_with('/')
        && !path.starts_with("//")
        && segments.next() == Some("")
        && !segments.any(goes_up)
        && !path.contains(|c: char| c == '\\' || c.is_control());
    stays.then_some(path)
}

/// Whether a `Host` header names this machine in a way that no other site's DNS can.
pub(crate) fn is_local_host(host: &str) -> bool {
    let name = match host.strip_prefix('[') {
        Some(bracketed) => bracketed.split(']').next(),
        None => host.split(':').next(),
    };
    let name = name.unwrap_or_default().to_ascii_lowercase();
    name == "localhost"
        || name.ends_with(".localhost")
        || name
            .parse()
            .is_ok_and(|address: IpAddr| address.is_loopback())
}
