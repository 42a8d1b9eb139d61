//! Words without the differences of case, accents and number.

use itertools::Itertools;

/// The words of `Unit_prices` or `unitPrice`, in lower case and without a plural's `s`.
pub(super) fn words(title: &str) -> Vec<String> {
    let mut spaced = String::new();
    for (before, c) in std::iter::once(' ').chain(title.chars()).tuple_windows() {
        if before.is_lowercase() && c.is_uppercase() {
            spaced.push(' ');
        }
        spaced.push(c);
    }
    let spaced = folded(&spaced);
    let words = spaced.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.map(|word| singular(word).to_owned()).collect()
}

/// Text in lower case, without the accents of Latin letters.
pub(super) fn folded(text: &str) -> String {
    let plain = |c| match c {
        'à'..='å' | 'ą' | 'ă' => 'a',
        'ç' | 'ć' | 'č' => 'c',
        'è'..='ë' | 'ę' | 'ě' => 'e',
        'ì'..='ï' => 'i',
        'ł' => 'l',
        'ñ' | 'ń' => 'n',
        'ò'..='ö' | 'ø' | 'ő' | 'º' => 'o',
        'ś' | 'š' => 's',
        'ù'..='ü' | 'ů' | 'ű' => 'u',
        'ź' | 'ż' | 'ž' => 'z',
        'ё' => 'е',
        c => c,
    };
    let is_accent = |c: &char| ('\u{300}'..='\u{36f}').contains(c);
    text.chars().flat_map(char::to_lowercase).filter(|c| !is_accent(c)).map(plain).collect()
}

/// `units` keeps its `s`, since it counts pieces, and a `unit` is a measure.
pub(crate) fn singular(word: &str) -> &str {
    let is_stem = |stem: &&str| stem.len() > 1 && !stem.ends_with('s') && *stem != "unit";
    word.strip_suffix('s').filter(is_stem).unwrap_or(word)
}

/// Whether a cell in lower case stands for no value.
pub(super) fn is_nothing(text: &str) -> bool {
    const WORDS: &str = "no,none,false,n/a,#n/a,na,nan,null,nil,nein,kein,keine,non,aucun,aucune,\
        ninguno,ninguna,nessuno,nenhum,geen,brak,нет";
    WORDS.split(',').any(|word| word == text)
}

/// Whether a cell shows that its formula failed, as `#REF!`, `#NAME?` and `Err:502` do.
pub(super) fn is_error_value(text: &str) -> bool {
    let is_code =
        text.starts_with('#') && text.ends_with(['!', '?']) && text == text.to_uppercase();
    is_code || text.strip_prefix("Err:").is_some_and(|code| code.parse::<u16>().is_ok())
}

/// What a cell of yes or no says. A blank says no.
pub(super) fn yes_or_no(text: &str) -> Option<bool> {
    const YES: &str = "yes,y,true,t,1,1.0,x,✓,✔,required,must,mandatory,ja,j,wahr,oui,vrai,si,\
        verdadero,vero,sim,verdadeiro,waar,tak,ano,да,истина";
    const NO: &str = ",no,n,false,f,0,0.0,-,optional,nein,falsch,non,faux,falso,nao,nee,onwaar,nej,\
        nie,ne,нет,ложь";
    let text = folded(text);
    let is_among = |list: &str| list.split(',').any(|word| word == text);
    (is_among(YES) || is_among(NO)).then(|| is_among(YES))
}
