import { type Call, type Handler, readFields, refuse, signedIn, tokenOf } from './call'
import type { Account } from './db'

const IDENTITY = { username: [1, 100], email: [1, 254], password: [8, 200] } as const

const userOf = ({ db }: Call, account: Account): object => {
  const { email, username, bio, image } = account
  return { user: { email, token: tokenOf(db, account), username, bio, image } }
}

export function profileOf({ db, viewer }: Call, id: number): object {
  const { username, bio, image } = db.accounts.find((account) => account.id === id)!
  return { username, bio, image, following: !!viewer?.following.includes(id) }
}

const isSameEmail = (a: string, b = ''): boolean => a.toLowerCase() === b.toLowerCase()

function checkIdentity({ db }: Call, wanted: Partial<Account>, own?: Account): void {
  if (wanted.email && !/^[^@\s]+@[^@\s]+$/.test(wanted.email)) refuse(422, 'email', 'is invalid')
  // A browser would resolve such a profile's address to another.
  if (/^\.\.?$/.test(wanted.username ?? '')) refuse(422, 'username', 'is invalid')
  const others = db.accounts.filter((other) => other !== own)
  if (others.some(({ username }) => username === wanted.username))
    refuse(409, 'username', 'has already been taken')
  if (others.some(({ email }) => isSameEmail(email, wanted.email)))
    refuse(409, 'email', 'has already been taken')
}

const named = ({ db, params }: Call): Account =>
  db.accounts.find(({ username }) => username === params[0]) ?? refuse(404, 'profile', 'not found')

const setFollowing =
  (follows: boolean): Handler =>
  (call) => {
    const viewer = signedIn(call)
    const { id } = named(call)
    viewer.following = [
      ...viewer.following.filter((other) => other !== id),
      ...(follows ? [id] : []),
    ]
    return [200, { profile: profileOf(call, id) }]
  }

export const userRoutes: Record<string, Handler> = {
  'POST /users'(call) {
    const fields = readFields(call, 'user', IDENTITY)
    checkIdentity(call, fields)
    const account = { ...fields, id: ++call.db.lastId, bio: null, image: null, following: [] }
    call.db.accounts.push(account)
    return [201, userOf(call, account)]
  },
  'POST /users/login'(call) {
    const { email, password } = readFields(call, 'user', { email: [1, 254], password: [1, 200] })
    const account = call.db.accounts.find(
      (one) => isSameEmail(one.email, email) && one.password === password,
    )
    return [200, userOf(call, account ?? refuse(401, 'credentials', 'invalid'))]
  },
  'GET /user': (call) => [200, userOf(call, signedIn(call))],
  'PUT /user'(call) {
    const account = signedIn(call)
    const fields = readFields(call, 'user', { ...IDENTITY, bio: [0, 5000], image: [0, 2000] }, true)
    checkIdentity(call, fields, account)
    Object.assign(account, fields)
    account.bio ||= null
    account.image ||= null
    return [200, userOf(call, account)]
  },
  'GET /profiles/*': (call) => [200, { profile: profileOf(call, named(call).id) }],
  'POST /profiles/*/follow': setFollowing(true),
  'DELETE /profiles/*/follow': setFollowing(false),
}
