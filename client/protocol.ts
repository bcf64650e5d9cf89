/** The server's own requests: parameters, then result. */
export interface Requests {
  'panelspec/catalogText': [{ uri: string }, string];
  'panelspec/preview': [{ uri: string }, { html: string; css: string }];
  'panelspec/import': [{ uri?: string; text?: string; panel?: string }, { text: string; notes: string[] } | { error: string }];
  'panelspec/exportFormats': [object, { name: string; description: string; extension: string }[]];
  'panelspec/export': [
    { uri: string; format: string; board?: string; force?: boolean },
    { text?: string; base64?: string; losses: string[] } | { error: string; refused?: true; boards?: string[] },
  ];
}
