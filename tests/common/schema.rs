//! Checks a document against `docs/guide/results.schema.json`.
//!
//! This is stricter than a validator: a field that the schema does not describe is a fault, so that
//! none goes undocumented. It panics on a keyword that it does not know.

use serde_json::Value;

pub const SCHEMA: &str = include_str!("../../docs/guide/results.schema.json");

pub fn faults(document: &Value) -> Vec<String> {
    let schema: Value = serde_json::from_str(SCHEMA).unwrap();
    let mut faults = Vec::new();
    check(&schema, &schema, document, "", &mut faults);
    faults
}

fn has_type(value: &Value, name: &Value) -> bool {
    match name.as_str() {
        None => name.as_array().unwrap().iter().any(|n| has_type(value, n)),
        Some("object") => value.is_object(),
        Some("array") => value.is_array(),
        Some("string") => value.is_string(),
        Some("boolean") => value.is_boolean(),
        Some("integer") => value.is_i64(),
        Some("null") => value.is_null(),
        Some(other) => panic!("unknown type {other}"),
    }
}

fn is_rational(text: &str) -> bool {
    let is_natural = |part: &str| !part.is_empty() && part.bytes().all(|b| b.is_ascii_digit());
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    unsigned.splitn(2, '/').all(is_natural)
}

fn check(root: &Value, schema: &Value, value: &Value, path: &str, faults: &mut Vec<String>) {
    if let Some(target) = schema["$ref"].as_str() {
        let target = root.pointer(&target[1..]).unwrap();
        return check(root, target, value, path, faults);
    }
    let items = value.as_array().map_or(&[][..], Vec::as_slice);
    for (keyword, rule) in schema.as_object().unwrap() {
        let holds = match keyword.as_str() {
            "$schema" | "$defs" | "title" | "description" => true,
            "items" | "properties" | "additionalProperties" => true,
            "type" => has_type(value, rule),
            "enum" => rule.as_array().unwrap().contains(value),
            "required" => (rule.as_array().unwrap().iter())
                .all(|name| value.get(name.as_str().unwrap()).is_some()),
            "minimum" => value.as_i64() >= rule.as_i64(),
            "minItems" => Some(items.len() as u64) >= rule.as_u64(),
            "maxItems" => Some(items.len() as u64) <= rule.as_u64(),
            "pattern" if rule == "^-?[0-9]+(/[0-9]+)?$" => value.as_str().is_some_and(is_rational),
            other => panic!("unknown keyword {other}: {rule}"),
        };
        if !holds {
            faults.push(format!("{path}: {value} breaks {keyword}: {rule}"));
        }
    }
    let places = items.iter().enumerate();
    let items = places.map(|(place, item)| (place.to_string(), item, schema.get("items")));
    let fields = value
        .as_object()
        .into_iter()
        .flatten()
        .map(|(name, field)| {
            let rule = (schema["properties"].get(name)).or(schema.get("additionalProperties"));
            (name.clone(), field, rule)
        });
    for (name, part, rule) in items.chain(fields) {
        let path = format!("{path}/{name}");
        match rule {
            Some(rule) => check(root, rule, part, &path, faults),
            None => faults.push(format!("{path} is not in docs/guide/results.schema.json")),
        }
    }
}
