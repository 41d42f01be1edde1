//! One order, proved by the TLS-ALPN-01 challenge (RFC 8737), which needs no port but the site's.

use std::sync::Arc;
use std::time::Duration;

use instant_acme::{
    Account, AccountBuilder, AuthorizationStatus, ChallengeType, Identifier, KeyAuthorization,
    NewAccount, NewOrder, Order, OrderStatus, Problem, RetryPolicy,
};
use oriel_dispatch::{Error, Result};
use rcgen::{CertificateParams, CustomExtension, KeyPair};
use rustls::crypto::ring::sign::any_supported_type;
use rustls::pki_types::{PrivateKeyDer, ServerName};
use rustls::sign::CertifiedKey;

use super::{Acme, Store};
use crate::resolver::Resolver;

const POLLING: RetryPolicy = RetryPolicy::new().timeout(Duration::from_mins(1));

impl Acme {
    /// A new key and its chain, as PEM.
    pub(super) async fn order(&self, host: &ServerName<'_>, resolver: &Resolver) -> Result<String> {
        let identifiers = [match host {
            ServerName::IpAddress(address) => Identifier::Ip((*address).into()),
            _ => Identifier::Dns(host.to_str().into_owned()),
        }];
        let mut order = self.open(&NewOrder::new(&identifiers)).await?;
        let mut authorizations = order.authorizations();
        while let Some(mut authorization) = authorizations.next().await.transpose()? {
            if authorization.status == AuthorizationStatus::Pending {
                let mut challenge = (authorization.challenge(ChallengeType::TlsAlpn01))
                    .ok_or_else(|| Error::internal("the authority does not offer TLS-ALPN-01"))?;
                let proof = proof(host, &challenge.key_authorization())?;
                resolver.challenge.set(Some(Arc::new(proof)));
                challenge.set_ready().await?;
            }
        }
        match order.poll_ready(&POLLING).await {
            Ok(OrderStatus::Ready) => {}
            outcome => return Err(refusal(&mut order, outcome.err()).await),
        }
        let key = order.finalize().await?;
        Ok(key + &order.poll_certificate(&POLLING).await?)
    }

    /// With the kept account, or with a new one if there is none that the authority knows.
    async fn open(&self, wanted: &NewOrder<'_>) -> Result<Order> {
        let kept = Store::read(&self.store.account())?;
        if let Some(credentials) = kept.and_then(|json| serde_json::from_slice(&json).ok()) {
            let account = self.client()?.from_credentials(credentials).await?;
            match account.new_order(wanted).await {
                Err(instant_acme::Error::Api(problem)) if disowns_account(&problem) => {
                    tracing::warn!("the authority does not know the kept account: {problem}");
                }
                outcome => return Ok(outcome?),
            }
        }
        Ok(self.register().await?.new_order(wanted).await?)
    }

    async fn register(&self) -> Result<Account> {
        let contact = self.email.as_ref().map(|email| format!("mailto:{email}"));
        let wanted = NewAccount {
            contact: &Vec::from_iter(contact.as_deref()),
            terms_of_service_agreed: true,
            only_return_existing: false,
        };
        let directory = self.directory.to_string();
        let (account, credentials) = self.client()?.create(&wanted, directory, None).await?;
        Store::write(&self.store.account(), &serde_json::to_vec(&credentials)?)?;
        Ok(account)
    }

    fn client(&self) -> Result<AccountBuilder> {
        // The client takes the process's provider, and would panic if it had to choose between two.
        let _ = crate::crypto::provider().install_default();
        Ok(match &self.root {
            Some(root) => Account::builder_with_root(root)?,
            None => Account::builder()?,
        })
    }
}

fn disowns_account(problem: &Problem) -> bool {
    let kind = problem.r#type.as_deref().unwrap_or_default();
    kind.ends_with(":accountDoesNotExist") || kind.ends_with(":unauthorized")
}

/// The certificate that shows the authority who controls the host.
fn proof(host: &ServerName<'_>, authorization: &KeyAuthorization) -> Result<CertifiedKey> {
    let mut params = CertificateParams::new([host.to_str().into_owned()])?;
    let digest = CustomExtension::new_acme_identifier(authorization.digest().as_ref());
    params.custom_extensions.push(digest);
    let key = KeyPair::generate()?;
    let chain = vec![params.self_signed(&key)?.der().clone()];
    let key = PrivateKeyDer::Pkcs8(key.serialize_der().into());
    Ok(CertifiedKey::new(chain, any_supported_type(&key)?))
}

/// Why an order did not become ready. Only its challenge says what the authority met.
async fn refusal(order: &mut Order, error: Option<instant_acme::Error>) -> Error {
    let mut authorizations = order.authorizations();
    while let Some(Ok(mut authorization)) = authorizations.next().await {
        let state = authorization.refresh().await;
        let mut challenges = state.iter().flat_map(|state| &state.challenges);
        if let Some(problem) = challenges.find_map(|challenge| challenge.error.as_ref()) {
            return Error::internal(format!(
                "{problem}; the host's name must lead to this server, on port 443"
            ));
        }
    }
    error.map_or_else(|| Error::internal("the authority refused"), Error::from)
}
