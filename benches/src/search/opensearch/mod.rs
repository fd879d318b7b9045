//! Starts OpenSearch, fills it and asks it.

mod home;
mod requests;

use std::path::Path;
use std::time::Duration;

use serde_json::json;
use ureq::http::Method;

use super::corpus::Row;
use super::http::{Client, number_at};
use super::process::{self, Process};
use super::server::{Index, Purpose, Reply, Server};
use crate::Outcome;

pub const OPENSEARCH: &str = "OpenSearch";

const ROWS_A_REQUEST: usize = 20_000;

struct OpenSearch {
    client: Client,
    _process: Process,
}

pub fn start(program: &Path) -> Outcome<Box<dyn Server>> {
    let [http, transport] = process::free_addresses()?;
    let settings = json!({
        "discovery.type": "single-node",
        "network.host": http.ip(),
        "http.port": http.port(),
        "transport.port": transport.port(),
        // A disk that is nine tenths full would otherwise be given no index.
        "cluster.routing.allocation.disk.threshold_enabled": false,
    });
    let (command, home) = home::prepare(program, &settings)?;
    let client = Client::new(http);
    let process = Process::start(command, home, || client.get("_cluster/health?wait_for_status=green").is_ok())?;
    eprintln!("started {OPENSEARCH} {}", client.get("")?["version"]["number"].as_str().unwrap_or_default());
    Ok(Box::new(OpenSearch { client, _process: process }))
}

impl Server for OpenSearch {
    fn name(&self) -> &'static str {
        OPENSEARCH
    }

    fn load(&self, index: Index, rows: &[Row]) -> Outcome {
        let post = |path: &str, body: &str| self.client.send(Method::POST, &format!("{}/{path}", index.name), body);
        self.client.send(Method::PUT, index.name, &requests::index().to_string())?;
        let action = |(id, row): (usize, &Row)| {
            format!("{}\n{}\n", json!({ "index": {} }), json!({ "id": id, "name": row.name, "gloss": row.gloss }))
        };
        let actions: Vec<String> = rows.iter().enumerate().map(action).collect();
        for batch in actions.chunks(ROWS_A_REQUEST) {
            post("_bulk?filter_path=errors", &batch.concat())?;
        }
        for step in ["_refresh", "_forcemerge?max_num_segments=1", "_refresh"] {
            post(step, "")?;
        }
        match number_at(&post("_count", "")?.json, "/count")? as usize {
            count if count == rows.len() => Ok(()),
            count => Err(format!("it took only {count} of {} rows", rows.len()).into()),
        }
    }

    fn search(&self, index: Index, query: &str, purpose: Purpose) -> Outcome<Reply> {
        let path = format!("{}/_search?request_cache=false&filter_path=took,hits.hits.fields", index.name);
        let response = self.client.send(Method::POST, &path, &requests::search(index, query, purpose).to_string())?;
        // The filter leaves out a list of no hits.
        let hits = response.json["hits"]["hits"].as_array().into_iter().flatten();
        Ok(Reply {
            rows: hits.map(|hit| Ok(number_at(hit, "/fields/id/0")? as usize)).collect::<Outcome<_>>()?,
            reported: Duration::from_millis(number_at(&response.json, "/took")?),
            round_trip: response.round_trip,
        })
    }
}
