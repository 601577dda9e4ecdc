// Finding a name by what the user has typed of it.

// The place of the name that is the text, or else starts with it, or else holds it; -1 if none does.
function bestMatch(names, text) {
  const [lowered, wanted] = [names.map((name) => name.toLowerCase()), text.toLowerCase()];
  const places = [names.indexOf(text), lowered.indexOf(wanted), lowered.findIndex((name) => name.startsWith(wanted)), lowered.findIndex((name) => name.includes(wanted))];
  return places.find((place) => place >= 0) ?? -1;
}
