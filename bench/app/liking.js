// The query and the optimistic mutation, as TanStack Query's guide writes them. React and Solid share them.
const queryKey = ['items']

export const itemsQuery = { queryKey, queryFn: window.api.getItems, staleTime: Infinity }

export const likeMutation = (client) => ({
  mutationFn: window.api.putLike,
  async onMutate({ id, liked }) {
    await client.cancelQueries({ queryKey })
    const previous = client.getQueryData(queryKey)
    client.setQueryData(queryKey, (all) =>
      all.map((item) => (item.id === id ? { ...item, liked } : item)),
    )
    return { previous }
  },
  onError: (_error, _input, { previous }) => client.setQueryData(queryKey, previous),
  onSettled: () => client.invalidateQueries({ queryKey }),
})
