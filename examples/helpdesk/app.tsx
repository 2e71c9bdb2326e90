/** @jsxImportSource react */
import { createTheme, MantineProvider } from '@mantine/core'
import type { ComponentProps } from 'react'
import { BrowserRouter, Navigate, Route, Routes } from 'react-router'
import { Missing } from './components/absent'
import { Shell } from './components/shell'
import { base } from './data'
import { Provider } from './hooks'
import { Login } from './pages/login'
import { NewTicketPage } from './pages/new-ticket'
import { TicketPage } from './pages/ticket'
import { Tickets } from './pages/tickets'

const theme = createTheme({ primaryColor: 'indigo', primaryShade: 8, defaultRadius: 'md' })

/** A test gives it a `store`. Without one, the provider runs the program. */
export const App = ({ store }: Pick<ComponentProps<typeof Provider>, 'store'>) => (
  <Provider store={store}>
    <MantineProvider theme={theme} defaultColorScheme="auto">
      {/* The search field shows the address's query, so that must change with each key. */}
      <BrowserRouter basename={base} useTransitions={false}>
        <Routes>
          <Route path="login" element={<Login />} />
          <Route element={<Shell />}>
            <Route index element={<Navigate to="/tickets" replace />} />
            <Route path="tickets" element={<Tickets />} />
            <Route path="tickets/:id" element={<TicketPage />} />
            <Route path="new" element={<NewTicketPage />} />
            <Route path="*" element={<Missing what="page" />} />
          </Route>
        </Routes>
      </BrowserRouter>
    </MantineProvider>
  </Provider>
)
