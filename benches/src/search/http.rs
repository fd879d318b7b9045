//! JSON requests to a server of ours, over one connection that is kept open.

use std::net::SocketAddr;
use std::time::Duration;

use serde_json::Value;
use ureq::Agent;
use ureq::http::{Method, Request};

use crate::Outcome;
use crate::contest::timed;

const PATIENCE: Duration = Duration::from_secs(300);

pub struct Client {
    agent: Agent,
    address: SocketAddr,
}

pub struct Response {
    pub json: Value,
    /// From sending the request to having the text of the response. Neither side's JSON is worked on by us meanwhile.
    pub round_trip: Duration,
}

impl Client {
    pub fn new(address: SocketAddr) -> Self {
        // With a global timeout, ureq would start a thread for each request to resolve the address.
        let config = Agent::config_builder().proxy(None).http_status_as_error(false);
        Self { agent: config.timeout_recv_response(Some(PATIENCE)).build().into(), address }
    }

    pub fn get(&self, path: &str) -> Outcome<Value> {
        Ok(self.send(Method::GET, path, "")?.json)
    }

    pub fn send(&self, method: Method, path: &str, body: &str) -> Outcome<Response> {
        let request = Request::builder().method(method).uri(format!("http://{}/{path}", self.address));
        let request = request.header("content-type", "application/json").body(body)?;
        let (exchange, round_trip) = timed(|| {
            let mut response = self.agent.run(request)?;
            response.body_mut().read_to_string().map(|text| (response.status(), text))
        });
        let (status, text) = exchange.map_err(|error| format!("/{path}: {error}"))?;
        if !status.is_success() {
            return Err(format!("/{path}: {status}: {text}").into());
        }
        Ok(Response { json: serde_json::from_str(&text)?, round_trip })
    }
}

/// The number at a JSON pointer.
pub fn number_at(json: &Value, pointer: &str) -> Outcome<u64> {
    json.pointer(pointer).and_then(Value::as_u64).ok_or_else(|| format!("no number at {pointer} in {json}").into())
}
