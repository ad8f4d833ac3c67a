// A label is only a hint: it lets a short sum be recognised, which arithmetic alone could not tell from chance.

const WORDS = [
  'sub-?totals?|totals?|totale|totaux|totaal|totalt|subtotaal|subtotale|sum|overall|all|gesamt\\p{L}*|insgesamt',
  '\\p{L}*summe|\\p{L}*ergebnis|somme|somma|soma|suma|summa|i alt|yhteensä|razem|ogółem|celkem|spolu|összesen|ukupno',
  'toplam|jumlah|tổng|итого?|всего|разом|всього|общо|σύνολο|المجموع|الإجمالي|סה"כ|कुल|รวม|합계|소계|총계|σ|∑',
].join('|');
const ANYWHERE = new RegExp(`(?<![\\p{L}\\p{N}])(${WORDS})(?![\\p{L}\\p{N}])|[合小総總总集][計计]`, 'iu');
const ALONE = new RegExp(`^(grand )?(${WORDS}|[合小総總总集][計计]):?$`, 'iu');

export const mentionsTotal = (name: string): boolean => ANYWHERE.test(name);

export const isTotalLabel = (name: string): boolean => ALONE.test(name) && !/^(all|overall|soma|σ)$/i.test(name);

const SUMMARY =
  /^(grand.?total|sub-?total|sous-total|zwischensumme|gesamt(summe|ergebnis))\b|^(average|avg|mean|median|durchschnitt|mittelwert|moyenne|promedio|gemiddelde|среднее|平均値?):?$/i;

/** Nobody is named so. */
export const isSummaryLabel = (name: string): boolean => SUMMARY.test(name);
