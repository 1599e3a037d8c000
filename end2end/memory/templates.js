// Saved templates that try to take as much memory as they can, each in another way.

const inTheAgenda = (markup) => `<template data-part="agenda">${markup}</template>`;
const times = (count, markup) => `<i data-for="a in 'x'.repeat(${count}).split('')">${markup}</i>`;
const nested = (markup) => `${'<mgt-get resource="/me"><template>'.repeat(120)}${markup}${"</template></mgt-get>".repeat(120)}`;

export const MANY_LISTS = inTheAgenda(
  times(500, '<mgt-get resource="/users?$top={{ 999 - $index }}" max-pages="1"><template>.</template></mgt-get>'),
);

/** Each is the files of one person. */
export const OTHERS = {
  "lists that nothing shows": [inTheAgenda(times(1900, '<mgt-get resource="/users?$top={{ 999 - $index % 500 }}&amp;$select=id,displayName,mail,jobTitle,department,officeLocation,userPrincipalName{{ \',id\'.repeat($index / 500) }}" max-pages="1"></mgt-get>'))],
  "one list read many times": [inTheAgenda(times(3000, '<mgt-people resource="/users?$top=999" show-max="0"></mgt-people>'))],
  "many pickers": [inTheAgenda(times(1000, '<mgt-picker resource="/users?$top=999"></mgt-picker>'))],
  "many people": [inTheAgenda(times(6000, '<mgt-person person-query="me" view="threelines" show-presence></mgt-person>'))],
  "many person cards": [inTheAgenda(times(3000, '<mgt-person-card person-query="me" is-expanded></mgt-person-card>'))],
  "many mail lists": [inTheAgenda(times(3000, '<mgt-get resource="/me"><template><day-mail></day-mail></template></mgt-get>'))],
  "JSON in an attribute": [inTheAgenda(`<mgt-people people="{{ '[' + '{},'.repeat(1e5) + '{}]' }}"></mgt-people>`)],
  "a name to escape": [inTheAgenda(`<mgt-person view="threelines" person-card="hover" data-props="personDetails: ({ displayName: '&lt;'.repeat(2e6) })"></mgt-person>`)],
  "many small objects": [inTheAgenda("{{ Array.from({ length: 1e5 }, (_, a) => ({ a, b: { a } })).length }}")],
  "files full of bindings": Array(8).fill(inTheAgenda("{{a}}".repeat(50_000))),
  "files full of sums": Array(8).fill(inTheAgenda(`{{${"a+".repeat(200)}a}}`.repeat(600))),
  "files full of components": Array(8).fill(inTheAgenda("<mgt-person></mgt-person>".repeat(10_000))),
  "deep files full of words": Array(8).fill(inTheAgenda(nested(Array.from({ length: 25_000 }, (_, n) => `{{w${n}}}`).join("")))),
};
