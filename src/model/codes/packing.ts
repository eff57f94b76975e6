export const packingCodes = {
  'bad-offset': 'An `offset` lies outside its bank.',
  'bad-poke': 'A poke is incomplete, or cannot be applied to this entry.',
  'bad-stub': 'The place that `stub` gives cannot be used.',
  'does-not-fit': 'The content is larger than the cartridge.',
  'menu-colors': "The menu's text and background have the same colour.",
  overlap: 'Two things claim the same part of the flash.',
  'title-characters': 'A title has characters that the menu cannot show.',
  'title-cut': 'A title is longer than the menu has room for.',
  'too-large': 'One entry is larger than its kind allows.',
  'too-many-entries': 'There are more entries than the menu holds.',
  'bad-picture': 'The file cannot serve as `menu.picture`.',
  'trainer-asks-value': 'A trainer in a POK file asks for a number, so the menu leaves it out.',
};
