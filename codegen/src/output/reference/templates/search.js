// Reads a search as `inkspec list` does. Each row has its ways to be found in `data-terms`.
const finder = (() => {
  const FILLERS = "e paper epaper ink eink display screen panel module raw inch pixels px and hat".split(" ");
  const TAGS = "black white red yellow blue green orange dark light full fast partial".split(" ");
  const MOST_INCHES = 19;
  const plain = (text) => text.replace(/[^\p{L}\p{N}]/gu, "").replaceAll("grey", "gray").replaceAll("colour", "color");
  const isController = (word) => /^(ssd|uc|il|jd|hx|ek)\d/.test(word);

  // The word as a tag, if it is a size, an ink or a kind of mode.
  function tag(word) {
    const name = plain(word);
    const pixels = name.match(/^(\d+x\d+)(px)?$/);
    if (pixels) return pixels[1];
    if (/^4?gray(s|scale)?$/.test(name)) return "gray";
    if (TAGS.includes(name)) return name;
    const [, number, unit] = word.match(/^([\d.]+)(["'”″’]+|-*in(?:ch|ches)?)?$/) ?? [];
    return Number(number) <= MOST_INCHES && (unit || number.includes(".")) ? `${Number(number)}in` : null;
  }

  // The words in lower case, with "296 x 128", "2,9 inch" and "4 grey" each as one.
  function words(text) {
    const mended = text.toLowerCase().replace(/(?<=\d),(?=\d)/g, ".").replace(/[,/()]/g, " ").replace(/[×*]/g, "x");
    const words = [];
    for (const word of mended.split(/\s+/).filter(Boolean).map((word) => (word === "by" ? "x" : word))) {
      const last = words.at(-1) ?? "";
      const isCount = /^\d+$/.test(last) && plain(word).startsWith("color");
      const isUnit = !/^\d/.test(word) || last.endsWith("x");
      const joins = last && (/^\d+x$/.test(last + word) || isCount || (isUnit && tag(last + word)));
      words.push(joins ? words.pop() + word : word);
    }
    return words;
  }

  function parse(text) {
    const all = words(text);
    const names = all.filter((word) => !tag(word)).map(plain).filter((name) => name && !FILLERS.includes(name));
    return { tags: all.map(tag).filter(Boolean), names, hasNames: !names.every(isController) };
  }

  // Infinity for a whole fit, -1 for none, and else the length of the part number that the query goes on from.
  function fitOne(query, way) {
    const [names, tags, cables, parts] = way.split("|").map((list) => list.split(" ").filter(Boolean));
    const has = (word) => tags.includes(word) || names.some((name) => name.includes(word));
    const begins = (size) => size.includes(".") && tags.some((tag) => tag.startsWith(size.slice(0, -2)));
    const byTags = Math.min(...query.tags.map((tag) => (tags.includes(tag) ? Infinity : begins(tag) ? 0 : -1)));
    if (!query.names.filter(isController).every(has)) return -1;
    const typed = query.names.join("");
    if (query.names.every(has) || cables.some((stem) => typed.includes(stem))) return byTags;
    const goesOn = (part) => typed.includes(part) && !/^v\d/.test(typed.slice(typed.indexOf(part) + part.length));
    return Math.min(byTags, Math.max(-1, ...parts.filter(goesOn).map((part) => part.length)));
  }

  return { parse, fit: (query, terms) => Math.max(...terms.split(";").map((way) => fitOne(query, way))) };
})();
