import { app } from 'electron'

app.setName('HRD Station')
