//! What callbacks return, and what the lexer makes of it.

use super::{Lex, Lexer};

/// From a callback: drop this match, and go on to the next.
///
/// ```
/// use derex::{Lex, Skip};
///
/// #[derive(Lex)]
/// #[lex(extras = usize)]
/// enum Token {
///     #[token("\n", |lex| { lex.extras += 1; Skip })]
///     Newline,
/// }
///
/// let mut lexer = Token::lexer("\n\n");
/// assert!(lexer.next().is_none());
/// assert_eq!(lexer.extras, 2);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Skip;

/// From a callback: a value for the token, or no token.
///
/// ```
/// use derex::{Filter, Lex};
///
/// #[derive(Lex, Debug, PartialEq)]
/// #[lex(skip " ")]
/// enum Token {
///     #[regex("[a-z]+", |lex| if lex.slice() == "um" { Filter::Skip } else { Filter::Emit(lex.slice().len()) })]
///     Word(usize),
/// }
/// assert_eq!(Token::lexer("um yes").next(), Some(Ok(Token::Word(3))));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Filter<T> {
    /// Give a token with this value.
    Emit(T),
    /// Drop the match.
    Skip,
}

/// From a callback: a value for the token, no token, or an error.
///
/// ```
/// use derex::{FilterResult, Lex};
///
/// #[derive(Lex, Debug, PartialEq)]
/// #[lex(skip " ")]
/// enum Token {
///     #[regex("[0-9]+", |lex| match lex.slice().parse::<u8>() {
///         Ok(0) => FilterResult::Skip,
///         Ok(byte) => FilterResult::Emit(byte),
///         Err(_) => FilterResult::Error(()),
///     })]
///     Byte(u8),
/// }
/// assert_eq!(Token::lexer("0 7 300").collect::<Vec<_>>(), [Ok(Token::Byte(7)), Err(())]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FilterResult<T, E> {
    /// Give a token with this value.
    Emit(T),
    /// Drop the match.
    Skip,
    /// Give this error.
    Error(E),
}

/// The callback that drops every match.
///
/// ```
/// use derex::Lex;
///
/// #[derive(Lex)]
/// enum Token {
///     #[regex("#.*", derex::skip)]
///     Comment,
/// }
/// assert_eq!(Token::lexer("# nothing here").count(), 0);
/// ```
#[inline]
pub fn skip<'s, T: Lex<'s>>(_: &mut Lexer<'s, T>) -> Skip {
    Skip
}

/// What becomes of a match.
#[derive(Debug)]
pub enum Verdict<T, E> {
    /// It is this token.
    Token(T),
    /// It is this error.
    Error(E),
    /// It is the error that text with no match would be.
    Refused,
    /// It is dropped.
    Skip,
}

/// Calls a closure, whose parameter gets its type from here. Its result may borrow from the lexer.
#[inline(always)]
pub fn call<'l, 's, T: Lex<'s>, R>(lexer: &'l mut Lexer<'s, T>, callback: impl FnOnce(&'l mut Lexer<'s, T>) -> R) -> R {
    callback(lexer)
}

/// The verdict on what a callback returned. The variant comes first, so that a wrong type is blamed on the callback.
#[inline(always)]
pub fn verdict<'s, F, T: Lex<'s>, V: FnOnce(F) -> T, R: Returned<'s, F, T>>(
    variant: V,
    returned: R,
) -> Verdict<T, T::Error> {
    returned.verdict(variant)
}

/// What the callback of a variant of `T` may return, where `F` is its field, or `()` if it has none.
#[diagnostic::on_unimplemented(
    message = "this callback returns `{Self}`, which its variant cannot take",
    label = "returns `{Self}`",
    note = "return the field's type, alone or in an `Option`, `Result`, `Filter` or `FilterResult`",
    note = "for a variant with no field, `bool`, `Skip` and the token type serve too"
)]
#[doc(hidden)]
pub trait Returned<'s, F, T: Lex<'s>> {
    /// `variant` makes the token from its field.
    fn verdict(self, variant: impl FnOnce(F) -> T) -> Verdict<T, T::Error>;
}

/// What the callback of a `skip` may return.
#[diagnostic::on_unimplemented(
    message = "this callback returns `{Self}`, which a `skip` cannot take",
    label = "returns `{Self}`",
    note = "return `()` or `Skip`, alone or in a `Result`"
)]
#[doc(hidden)]
pub trait Skipped<'s, T: Lex<'s>> {
    /// Never a token.
    fn verdict(self) -> Verdict<T, T::Error>;
}

/// Implements [`Returned`] for each type, given the field's type and the verdict for each value.
macro_rules! returned {
    ($variant:ident; $(<$($generic:ident $(: $bound:path)?),*> $returned:ty, $field:ty { $($arms:tt)* })*) => {$(
        #[diagnostic::do_not_recommend]
        impl<'s, T: Lex<'s>, $($generic $(: $bound)?),*> Returned<'s, $field, T> for $returned {
            #[inline(always)]
            fn verdict(self, #[allow(unused_variables)] $variant: impl FnOnce($field) -> T) -> Verdict<T, T::Error> {
                match self { $($arms)* }
            }
        }
    )*};
}

returned! { variant;
    <F> F, F { field => Verdict::Token(variant(field)) }
    <F> Option<F>, F {
        Some(field) => Verdict::Token(variant(field)),
        None => Verdict::Refused,
    }
    <F, E: Into<T::Error>> Result<F, E>, F {
        Ok(field) => Verdict::Token(variant(field)),
        Err(error) => Verdict::Error(error.into()),
    }
    <F> Filter<F>, F {
        Filter::Emit(field) => Verdict::Token(variant(field)),
        Filter::Skip => Verdict::Skip,
    }
    <F, E: Into<T::Error>> FilterResult<F, E>, F {
        FilterResult::Emit(field) => Verdict::Token(variant(field)),
        FilterResult::Skip => Verdict::Skip,
        FilterResult::Error(error) => Verdict::Error(error.into()),
    }
    <> bool, () {
        true => Verdict::Token(variant(())),
        false => Verdict::Refused,
    }
    <> Skip, () { Skip => Verdict::Skip }
    <E: Into<T::Error>> Result<Skip, E>, () {
        Ok(Skip) => Verdict::Skip,
        Err(error) => Verdict::Error(error.into()),
    }
    <> T, () { token => Verdict::Token(token) }
    <E: Into<T::Error>> Result<T, E>, () {
        Ok(token) => Verdict::Token(token),
        Err(error) => Verdict::Error(error.into()),
    }
    <> Filter<T>, () {
        Filter::Emit(token) => Verdict::Token(token),
        Filter::Skip => Verdict::Skip,
    }
    <E: Into<T::Error>> FilterResult<T, E>, () {
        FilterResult::Emit(token) => Verdict::Token(token),
        FilterResult::Skip => Verdict::Skip,
        FilterResult::Error(error) => Verdict::Error(error.into()),
    }
}

/// Implements [`Skipped`] for each type, and for a `Result` of it.
macro_rules! skipped {
    ($($returned:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<'s, T: Lex<'s>> Skipped<'s, T> for $returned {
            #[inline(always)]
            fn verdict(self) -> Verdict<T, T::Error> {
                Verdict::Skip
            }
        }

        #[diagnostic::do_not_recommend]
        impl<'s, T: Lex<'s>, E: Into<T::Error>> Skipped<'s, T> for Result<$returned, E> {
            #[inline(always)]
            fn verdict(self) -> Verdict<T, T::Error> {
                self.map_or_else(|error| Verdict::Error(error.into()), |_| Verdict::Skip)
            }
        }
    )*};
}

skipped!((), Skip);
