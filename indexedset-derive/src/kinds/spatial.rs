//! `spatial`: queries for the points and boxes in an area, and for the nearest.

use super::kind::{Kind, stand_alone};
use crate::code::layout::{Layout, Reading};
use crate::code::query::{Cursor, Items, Lookup, Method, Query, Writer};
use crate::code::read::borrowed;
use crate::errors::Errors;
use crate::model::checked::{as_checked, projection};
use crate::model::options::{Rule, Takes};
use crate::model::syntax::{argument_of, is_named};
use crate::model::{DeclaredKey, Key, Scope};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{Type, parse_quote};

const SPATIAL: &str = "spatial";
const TRAIT: &str = "SpatialKey";
const AT_ONCE: &str = "Costs about O(log n), and O(1) for each row. It finds them all at once.";

pub struct Spatial;

impl Kind for Spatial {
    fn options(&self) -> &'static [Rule] {
        &[(SPATIAL, Takes::Nothing, "")]
    }

    fn admit(&self, key: &mut DeclaredKey, errors: &mut Errors) -> Option<()> {
        stand_alone(key, &[SPATIAL], errors);
        Some(())
    }

    fn add_parts(&self, layout: &mut Layout<'_>) {
        let key = layout.key;
        if !key.has(SPATIAL) {
            return;
        }
        let (Scope { runtime, generics, .. }, span, private) =
            (layout.written.scope, layout.written.span, layout.private());
        let (ty, geometry, value) = (&key.ty.whole, associated(layout, "Geometry"), borrowed(&key.ty, &quote!(value)));
        let as_spatial = as_checked(runtime, generics, ty, TRAIT);
        layout.bounds.of_types.push(parse_quote!(#ty: #private::SpatialKey));
        layout.locals.extend(["center", "max", "min", "point", "radius"]);
        let lent = quote!(#as_spatial::placed(#value).map(#private::KeyRef::Owned));
        let reading = Reading { stored: quote!(#private::Placed<#geometry>), lent, may_skip: true };
        layout.add(quote_spanned!(span=> #private::Spatial<#geometry>), reading);
    }

    fn queries(&self, key: &Key) -> Vec<Query> {
        vec![
            Query::new(key.has(SPATIAL), "intersecting", intersecting),
            Query::new(key.has(SPATIAL), "within_distance", within_distance),
            Query::new(key.has(SPATIAL), "nearest", nearest),
        ]
    }
}

fn associated(layout: &Layout<'_>, name: &str) -> Type {
    let Scope { runtime, generics, .. } = layout.written.scope;
    projection(runtime, generics, &layout.key.ty.whole, [TRAIT, name])
}

/// As plainly as the key's type tells it, for the sake of the docs.
fn point_type(layout: &Layout<'_>) -> Type {
    match &layout.key.ty.whole {
        ty if matches!(ty, Type::Array(_)) || is_named(ty, &["LatLon"]) => ty.clone(),
        ty => argument_of(ty, &["Extent"]).cloned().unwrap_or_else(|| associated(layout, "Point")),
    }
}

fn found(writer: &Writer<'_>, list: TokenStream, call: TokenStream, doc: String) -> Method {
    let (Writer { runtime, keys, .. }, place) = (writer, &writer.layout.parts[0].place);
    let cursor = Cursor { value: quote!(#keys.#place.index.#call), ty: quote!(#runtime::cursor::Listed) };
    writer.rows(Lookup::new(list, writer.owners(place, Items::Several, cursor)), doc)
}

fn intersecting(writer: &Writer<'_>) -> Method {
    let (point, whose) = (point_type(writer.layout), writer.whose());
    let doc = format!(
        "The rows {whose} is in or touches the box from `min` to `max`, in no promised order.\n\nOn the Earth those are \
        south-west and north-east, and the box crosses the 180th meridian if `min` is east of `max`. {AT_ONCE}"
    );
    found(writer, quote!(min: #point, max: #point), quote!(intersecting(min, max)), doc)
}

fn within_distance(writer: &Writer<'_>) -> Method {
    let (point, whose) = (point_type(writer.layout), writer.whose());
    let doc = format!(
        "The rows {whose} is no farther from `center` than `radius`, in no promised order.\n\nOn the Earth that is in metres. {AT_ONCE}"
    );
    found(writer, quote!(center: #point, radius: ::core::primitive::f64), quote!(within_distance(center, radius)), doc)
}

fn nearest(writer: &Writer<'_>) -> Method {
    let (Writer { layout, runtime, keys, .. }, name) = (writer, writer.name());
    let (place, point, geometry) = (&layout.parts[0].place, point_type(layout), associated(layout, "Geometry"));
    let rows = if layout.is_each() { quote!(None) } else { quote!(Some(self.__engine.store.addresses())) };
    let cursor = Cursor {
        value: quote!(#keys.#place.index.nearest(point, ::core::option::Option::#rows)),
        ty: quote!(#runtime::cursor::ByDistance<'_, #geometry>),
    };
    let doc = format!(
        "Every row that has a `{name}`, nearest to `point` first. `with_distance()` on the result gives each row's \
        distance.\n\nRows are found as they are taken, in about O(log n) each."
    );
    writer.rows(Lookup::new(quote!(point: #point), writer.owners(place, Items::Ranked, cursor)), doc)
}
