//! OpenSearch has no search box built in, so these make one of its analyzers and queries.

use serde_json::{Value, json};

use crate::search::searcher::LIMIT;
use crate::search::server::{Index, Purpose};

/// One typo from 4 chars and two from 8, as we allow. A swap counts as one by default.
const FUZZINESS: &str = "AUTO:4,8";

pub fn index() -> Value {
    let folding = |char_filters: &[&str], tokenizer: &str| json!({ "char_filter": char_filters, "tokenizer": tokenizer, "filter": ["lowercase", "asciifolding"] });
    let dropping = |pattern: &str| json!({ "type": "pattern_replace", "pattern": pattern, "replacement": "" });
    let whole = |analyzer: &str| json!({ "type": "text", "analyzer": analyzer, "index_options": "docs" });
    let prefixes = json!({ "min_chars": 1, "max_chars": 5 });
    json!({
        "settings": {
            "number_of_shards": 1,
            "number_of_replicas": 0,
            "refresh_interval": -1,
            "analysis": {
                "char_filter": { "apostrophes": dropping("['’‘]"), "separators": dropping(r"[^\p{L}\p{N}]") },
                "analyzer": {
                    "words": folding(&["apostrophes"], "standard"),
                    "whole": folding(&[], "keyword"),
                    "letters": folding(&["separators"], "keyword"),
                },
            },
        },
        "mappings": {
            "_source": { "enabled": false },
            "properties": {
                "id": { "type": "integer", "index": false },
                "name": {
                    "type": "text",
                    "analyzer": "words",
                    "index_prefixes": prefixes,
                    "fields": { "whole": whole("whole"), "letters": whole("letters") },
                },
                "gloss": { "type": "text", "analyzer": "words", "index_prefixes": prefixes },
            },
        },
    })
}

pub fn search(index: Index, query: &str, purpose: Purpose) -> Value {
    let keys: &[&str] = if index.has_glosses { &["name^2", "gloss"] } else { &["name"] };
    let (size, query) = match purpose {
        Purpose::Speed => (LIMIT, all_words(keys, query)),
        Purpose::Quality => (1, best_guess(keys, query)),
    };
    // Counting all matches, or reading stored fields, would only slow it.
    json!({ "query": query, "size": size, "track_total_hits": false, "stored_fields": "_none_", "docvalue_fields": ["id"] })
}

/// Each word in any key, with typos. The last word may be a prefix instead.
fn all_words(keys: &[&str], query: &str) -> Value {
    let words: Vec<&str> = query.split_whitespace().filter(|word| word.contains(char::is_alphanumeric)).collect();
    let clause = |(at, word): (usize, &&str)| {
        let near =
            json!({ "multi_match": { "query": word, "fields": keys, "operator": "and", "fuzziness": FUZZINESS } });
        if at + 1 < words.len() {
            return near;
        }
        let begun =
            json!({ "multi_match": { "query": word, "fields": keys, "operator": "and", "type": "bool_prefix" } });
        json!({ "bool": { "should": [near, begun] } })
    };
    json!({ "bool": { "must": Vec::from_iter(words.iter().enumerate().map(clause)) } })
}

/// BM25 alone often puts a rare near match before an exact one. So fixed scores put first the whole name, then its
/// letters, then all words unchanged, and then the letters with one typo and with two.
fn best_guess(keys: &[&str], query: &str) -> Value {
    let fixed = |boost: u32, filter: Value| json!({ "constant_score": { "filter": filter, "boost": boost } });
    let letters = |fuzziness: &str| json!({ "match": { "name.letters": { "query": query, "fuzziness": fuzziness } } });
    let unchanged =
        json!({ "multi_match": { "query": query, "fields": keys, "operator": "and", "type": "cross_fields" } });
    json!({ "bool": { "should": [
        fixed(1600, json!({ "match": { "name.whole": query } })),
        fixed(800, letters("0")),
        fixed(400, unchanged),
        fixed(200, letters("1")),
        fixed(100, letters("2")),
        { "multi_match": { "query": query, "fields": keys, "type": "phrase", "slop": 4 } },
        all_words(keys, query),
    ] } })
}
