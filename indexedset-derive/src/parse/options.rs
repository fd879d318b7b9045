//! Parses the `flag, name = value` lists of all our attributes.
//!
//! A value may be any type or a visibility, which the standard form of attributes does not allow.

use crate::errors::{Errors, nearest};
use crate::model::options::{Rule, Setting, Takes, Value};
use proc_macro2::{Span, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::discouraged::Speculative;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Attribute, Ident, LitInt, LitStr, Meta, Path, Token, Visibility};

/// The options of one attribute.
pub struct Grammar<'rules> {
    pub attribute: &'static str,
    pub options: &'rules [Rule],
}

impl Grammar<'_> {
    pub fn parse_attribute(&self, attribute: &Attribute, errors: &mut Errors) -> Vec<Setting> {
        match &attribute.meta {
            Meta::Path(_) => Vec::new(),
            Meta::List(list) => self.parse(list.tokens.clone(), errors),
            Meta::NameValue(pair) => {
                errors.at(pair.eq_token.span(), format!("options go in parentheses: `#[{}(...)]`", self.attribute));
                Vec::new()
            }
        }
    }

    pub fn parse(&self, tokens: TokenStream, errors: &mut Errors) -> Vec<Setting> {
        let parse_list = |input: ParseStream<'_>| {
            let mut settings = Vec::new();
            while !input.is_empty() {
                let setting = self.parse_setting(input, errors);
                let is_cut_short = setting.is_none();
                settings.extend(setting);
                if is_cut_short {
                    skip_to_comma(input)?;
                }
                if !input.is_empty() && input.parse::<Option<Token![,]>>()?.is_none() {
                    errors.at(input.span(), "expected a comma between two options");
                    if !input.peek(Ident::peek_any) {
                        skip_to_comma(input)?;
                        input.parse::<Option<Token![,]>>()?;
                    }
                }
            }
            Ok(settings)
        };
        let settings = parse_list.parse2(tokens);
        errors.take(settings).unwrap_or_default()
    }

    fn parse_setting(&self, input: ParseStream<'_>, errors: &mut Errors) -> Option<Setting> {
        let span = input.span();
        let written = input.call(Ident::parse_any).map(|name| name.to_string()).ok();
        let (name, takes, example) = self.recognise(written, span, errors)?;
        if takes == Takes::Nothing {
            if input.peek(Token![=]) || input.peek(syn::token::Paren) {
                errors.at(input.span(), format!("`{name}` takes no value: write just `{name}`"));
                skip_to_comma(input).ok()?;
            }
            return Some(Setting { name, span, value: Value::None });
        }
        if takes == Takes::List {
            let value = parse_value(input, takes).ok();
            if value.is_none() {
                errors.at(span, format!("`{name}` takes {}, as in `{name}({example})`", takes.description()));
            }
            return Some(Setting { name, span, value: value? });
        }
        if input.parse::<Token![=]>().is_err() || input.is_empty() {
            errors.at(span, format!("`{name}` needs a value, as in `{name} = {example}`"));
            return None;
        }
        let (value_span, ahead) = (input.span(), input.fork());
        if let Ok(value) = parse_value(&ahead, takes) {
            input.advance_to(&ahead);
            return Some(Setting { name, span, value });
        }
        if let Ok(quoted) = input.parse::<LitStr>()
            && let Ok(value) = quoted.parse_with(|input: ParseStream<'_>| parse_value(input, takes))
        {
            errors.at(value_span, format!("write this without quotes: `{name} = {}`", quoted.value()));
            return Some(Setting { name, span, value });
        }
        errors.at(value_span, format!("`{name}` takes {}, as in `{name} = {example}`", takes.description()));
        None
    }

    /// A misspelt option is reported and then taken as meant, so that its methods exist.
    fn recognise(
        &self,
        written: Option<String>,
        span: Span,
        errors: &mut Errors,
    ) -> Option<(&'static str, Takes, &'static str)> {
        let names = self.options.iter().map(|option| option.0);
        let meant = written.as_deref().and_then(|written| nearest(written, names.clone()));
        let all = || names.map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ");
        match (written, meant) {
            (Some(written), Some(meant)) if written == meant => {}
            (Some(written), Some(meant)) => {
                errors.at(span, format!("unknown option `{written}`; did you mean `{meant}`?"))
            }
            (Some(written), None) if written == "mutable" => {
                errors.at(span, "write this on a field that has no key, as `#[indexed_set(mutable)]`");
            }
            (Some(written), None) => {
                errors.at(span, format!("unknown option `{written}`; `#[{}]` takes {}", self.attribute, all()))
            }
            (None, _) => errors.at(span, format!("expected an option; `#[{}]` takes {}", self.attribute, all())),
        }
        self.options.iter().copied().find(|option| Some(option.0) == meant)
    }
}

impl Takes {
    fn description(self) -> &'static str {
        match self {
            Self::Nothing => "no value",
            Self::Name => "a name",
            Self::Type => "a type",
            Self::Path => "a path",
            Self::Number => "a whole number from 0 to 4294967295",
            Self::Visibility => "a visibility",
            Self::List => "a list in parentheses",
        }
    }
}

fn parse_value(input: ParseStream<'_>, takes: Takes) -> syn::Result<Value> {
    Ok(match takes {
        Takes::Nothing => Value::None,
        Takes::Name => Value::Name(input.call(Ident::parse_any)?.unraw()),
        Takes::Type => Value::Type(input.parse()?),
        Takes::Path => Value::Path(input.call(Path::parse_mod_style)?),
        Takes::Number => Value::Number(input.parse::<LitInt>()?.base10_parse()?),
        Takes::List => {
            let list;
            syn::parenthesized!(list in input);
            // Parsed apart, so that a mistake leaves no unread tokens behind.
            let paths = Punctuated::<Path, Token![,]>::parse_terminated.parse2(list.parse()?)?;
            Value::List(paths.into_iter().collect())
        }
        Takes::Visibility => match input.parse()? {
            // An empty `$vis` of `macro_rules!` is a value. Anything else that is left over is not.
            Visibility::Inherited if !input.is_empty() && !input.peek(Token![,]) => {
                return Err(input.error("no visibility"));
            }
            vis => Value::Visibility(vis),
        },
    })
}

/// Skips the rest of an option. A comma inside `<...>` belongs to its value.
fn skip_to_comma(input: ParseStream<'_>) -> syn::Result<()> {
    let mut depth = 0;
    while !input.is_empty() && (depth > 0 || !input.peek(Token![,])) {
        if let TokenTree::Punct(punct) = input.parse()? {
            depth += i32::from(punct.as_char() == '<') - i32::from(punct.as_char() == '>');
        }
    }
    Ok(())
}

/// Reports and leaves out each setting that an earlier one has already made.
pub fn without_repeats(settings: impl IntoIterator<Item = Setting>, errors: &mut Errors) -> Vec<Setting> {
    let mut kept: Vec<Setting> = Vec::new();
    for setting in settings {
        if kept.iter().any(|earlier| earlier.name == setting.name) {
            errors.at(setting.span, format!("`{}` is given twice; remove one", setting.name));
        } else {
            kept.push(setting);
        }
    }
    kept
}
