//! Starts Meilisearch, fills it and asks it.

use std::path::Path;
use std::time::Duration;

use serde_json::{Value, json};
use ureq::http::Method;

use super::corpus::Row;
use super::http::{Client, number_at};
use super::process::{self, Process};
use super::searcher::LIMIT;
use super::server::{Index, Purpose, Reply, Server};
use crate::Outcome;

pub const MEILISEARCH: &str = "Meilisearch";

struct Meilisearch {
    client: Client,
    _process: Process,
}

pub fn start(program: &Path) -> Outcome<Box<dyn Server>> {
    let [address] = process::free_addresses()?;
    let mut command = process::command(program);
    command.args(["--no-analytics", "--log-level", "WARN", "--http-addr", &address.to_string()]);
    let client = Client::new(address);
    let process = Process::start(command, tempfile::tempdir()?, || client.get("health").is_ok())?;
    eprintln!("started {MEILISEARCH} {}", client.get("version")?["pkgVersion"].as_str().unwrap_or_default());
    Ok(Box::new(Meilisearch { client, _process: process }))
}

impl Meilisearch {
    /// Every write is a task, which runs after the response.
    fn write(&self, method: Method, path: &str, body: &Value) -> Outcome {
        let task = number_at(&self.client.send(method, path, &body.to_string())?.json, "/taskUid")?;
        process::wait_until(|| {
            let task = self.client.get(&format!("tasks/{task}"))?;
            match task["status"].as_str() {
                Some("succeeded") => Ok(true),
                Some("enqueued" | "processing") => Ok(false),
                _ => Err(format!("/{path}: {task}").into()),
            }
        })
    }
}

impl Server for Meilisearch {
    fn name(&self) -> &'static str {
        MEILISEARCH
    }

    fn load(&self, index: Index, rows: &[Row]) -> Outcome {
        self.write(Method::POST, "indexes", &json!({ "uid": index.name, "primaryKey": "id" }))?;
        let keys: &[&str] = if index.has_glosses { &["name", "gloss"] } else { &["name"] };
        let settings = json!({
            "searchableAttributes": keys,
            "displayedAttributes": ["id"],
            // Its defaults of 5 and 9 would forgive fewer typos than we do.
            "typoTolerance": { "minWordSizeForTypos": { "oneTypo": 4, "twoTypos": 8 } },
        });
        self.write(Method::PATCH, &format!("indexes/{}/settings", index.name), &settings)?;

        // Ties go to the row that was loaded first, so this puts shorter texts first at no cost to a search.
        let mut rows: Vec<(usize, &Row)> = rows.iter().enumerate().collect();
        rows.sort_by_key(|(_, row)| row.name.len() + row.gloss.len());
        let documents = rows.iter().map(|(id, row)| json!({ "id": id, "name": row.name, "gloss": row.gloss }));
        self.write(Method::POST, &format!("indexes/{}/documents", index.name), &documents.collect())
    }

    fn search(&self, index: Index, query: &str, purpose: Purpose) -> Outcome<Reply> {
        let request = match purpose {
            Purpose::Quality => json!({ "q": query, "limit": 1, "matchingStrategy": "last" }),
            Purpose::Speed => json!({ "q": query, "limit": LIMIT, "matchingStrategy": "all" }),
        };
        let response =
            self.client.send(Method::POST, &format!("indexes/{}/search", index.name), &request.to_string())?;
        let hits = response.json["hits"].as_array().ok_or("the response has no list of hits")?;
        Ok(Reply {
            rows: hits.iter().map(|hit| Ok(number_at(hit, "/id")? as usize)).collect::<Outcome<_>>()?,
            reported: Duration::from_millis(number_at(&response.json, "/processingTimeMs")?),
            round_trip: response.round_trip,
        })
    }
}
