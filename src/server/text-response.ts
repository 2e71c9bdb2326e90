// A response's body is a stream, and reading one takes several turns and writes. So Node's server is
// told the text of a page, and writes it in one piece.

const texts = /* @__PURE__ */ new WeakMap<Response, string>()

export function textResponse(text: string, init: ResponseInit): Response {
  const response = new Response(text, init)
  texts.set(response, text)
  return response
}

/** The whole body of a response that `textResponse` has made, unless something has begun to read it. */
export const textOf = (response: Response): string | undefined =>
  response.bodyUsed || response.body?.locked ? undefined : texts.get(response)
