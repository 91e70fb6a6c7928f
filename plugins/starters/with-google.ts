import type { Starter } from '../_sdk/index.ts';

// Each of these stands for something that is chosen from a list, once the step has its connection.
const SPREADSHEET = 'choose-a-spreadsheet';
const FOLDER = 'choose-a-folder';
const CHAT = 'choose-a-chat';
const MODEL = 'gpt-5-mini';

const rowToTelegram: Starter = {
  slug: 'row-to-telegram',
  name: 'Tell Telegram of each new row',
  description: "Watches a Google sheet, such as a form's answers, and sends each new row as a message.",
  document: {
    nodes: [
      {
        id: 'added',
        type: 'trigger/google-sheets/new-row',
        label: 'A row is added',
        config: { spreadsheet: SPREADSHEET, sheet: 'Sheet1', readAs: 'text' },
        pinned: { row: { Name: 'Sample customer', Email: 'customer@example.com', row_number: 2 }, isNew: true },
      },
      {
        id: 'lines',
        type: 'data/set',
        label: 'A line for each column',
        config: {
          value:
            '{{ Object.entries(trigger.row).filter(([name, cell]) => name !== "row_number" && cell !== "").map((pair) => pair.join(": ")) }}',
        },
      },
      {
        id: 'tell',
        type: 'telegram/send-message',
        label: 'Send the row',
        config: { chatId: CHAT, text: 'New in row {{ trigger.row.row_number }}\n{{ steps.lines.join("\\n") }}' },
      },
    ],
    edges: [
      { from: 'added', to: 'lines' },
      { from: 'lines', to: 'tell' },
    ],
  },
};

const leadsToSheet: Starter = {
  slug: 'leads-to-sheet',
  name: 'Collect leads in a sheet',
  description: 'Keeps one row for each person who fills in a form, and thanks them by Gmail the first time.',
  document: {
    nodes: [
      {
        id: 'form',
        type: 'trigger/form',
        label: 'Contact form',
        config: {
          title: 'Get in touch',
          fields: [
            { name: 'name', label: 'Your name', type: 'text', required: true },
            { name: 'email', label: 'Your email', type: 'email', required: true },
            { name: 'message', label: 'How can we help?', type: 'multiline', required: true },
          ],
        },
        pinned: { name: 'Sample customer', email: 'customer@example.com', message: 'Please send me a quote.' },
      },
      {
        id: 'save',
        type: 'google-sheets/upsert-rows',
        label: 'Save the lead',
        config: {
          spreadsheet: SPREADSHEET,
          sheet: 'Sheet1',
          matchColumn: 'Email',
          row: {
            Email: '{{ trigger.email.toLowerCase() }}',
            Name: '{{ trigger.name }}',
            Message: '{{ trigger.message }}',
          },
          unknownColumns: 'add',
        },
      },
      { id: 'first', type: 'flow/condition', label: 'A new lead?', config: { if: '{{ steps.save.appended > 0 }}' } },
      {
        id: 'thank',
        type: 'gmail/send-email',
        label: 'Say thanks',
        // Anyone can type any address into the form, so the email repeats nothing that they wrote.
        config: { to: ['{{ trigger.email }}'], subject: 'Thank you for writing', text: 'We will answer within a day.' },
      },
    ],
    edges: [
      { from: 'form', to: 'save' },
      { from: 'save', to: 'first' },
      { from: 'first', port: 'true', to: 'thank' },
    ],
    settings: { limits: { concurrency: 1 } },
  },
};

const fileAttachments: Starter = {
  slug: 'file-attachments',
  name: 'File attachments in Drive',
  description: 'Saves the attachments of each new email in a folder, and lists them in a sheet.',
  document: {
    nodes: [
      {
        id: 'arrived',
        type: 'trigger/gmail/new-email',
        label: 'An email has attachments',
        config: { search: 'has:attachment', download: true },
      },
      {
        id: 'upload',
        type: 'google-drive/upload-file',
        label: 'Save each file',
        each: { items: '{{ trigger.files }}' },
        config: { file: '{{ item }}', name: '{{ trigger.receivedAt.slice(0, 10) }} {{ item.name }}', folder: FOLDER },
      },
      {
        id: 'list',
        type: 'google-sheets/append-rows',
        label: 'List them',
        config: {
          spreadsheet: SPREADSHEET,
          sheet: 'Sheet1',
          rows: '{{ steps.upload.results.map((file) => ({ File: file.name, From: trigger.from.address, Subject: trigger.subject, Link: file.url })) }}',
          unknownColumns: 'add',
        },
      },
    ],
    edges: [
      { from: 'arrived', to: 'upload' },
      { from: 'upload', to: 'list' },
    ],
  },
};

const EMAIL_AS_TEXT = 'Subject: {{ trigger.subject }}\n\n{{ trigger.text.slice(0, 10000) }}';

const draftReplies: Starter = {
  slug: 'draft-replies',
  name: 'Sort the inbox, and draft replies',
  description: 'A model labels newsletters, and leaves a draft under each email that needs an answer. Nothing is sent.',
  document: {
    nodes: [
      { id: 'arrived', type: 'trigger/gmail/new-email', label: 'An email arrives', config: {} },
      {
        id: 'sort',
        type: 'ai/classify',
        label: 'What kind is it?',
        config: {
          model: MODEL,
          text: EMAIL_AS_TEXT,
          classes: [
            { port: 'question', description: 'A person asks for something, and expects an answer' },
            { port: 'newsletter', description: 'It was sent to a list' },
            { port: 'other' },
          ],
        },
      },
      {
        id: 'write',
        type: 'ai/generate-text',
        label: 'Write an answer',
        config: {
          model: MODEL,
          instructions:
            'Write a short, friendly answer to this email, in its language. Promise nothing, and give the text alone.',
          prompt: EMAIL_AS_TEXT,
        },
      },
      {
        id: 'draft',
        type: 'gmail/reply',
        label: 'Save it as a draft',
        config: { messageId: '{{ trigger.id }}', text: '{{ steps.write.text }}', asDraft: true },
      },
      {
        id: 'file',
        type: 'gmail/change-labels',
        label: 'Label it',
        config: { messageId: '{{ trigger.id }}', label: 'Newsletters' },
      },
    ],
    edges: [
      { from: 'arrived', to: 'sort' },
      { from: 'sort', port: 'question', to: 'write' },
      { from: 'write', to: 'draft' },
      { from: 'sort', port: 'newsletter', to: 'file' },
    ],
  },
};

const dailyAgenda: Starter = {
  slug: 'daily-agenda',
  name: "Get the day's agenda on Telegram",
  description: "Each weekday morning, sends your Google Calendar's events of the next 16 hours.",
  document: {
    nodes: [
      { id: 'morning', type: 'trigger/schedule', label: 'Weekdays at 7', config: { cron: '0 7 * * 1-5' } },
      {
        id: 'find',
        type: 'google-calendar/find-events',
        label: 'Find the events',
        config: { to: '{{ new Date(Date.now() + 16 * 3600 * 1000).toISOString() }}' },
      },
      {
        id: 'lines',
        type: 'data/set',
        label: 'A line for each',
        config: {
          value:
            '{{ steps.find.events.map((event) => (event.allDay ? "All day" : event.start.slice(11, 16)) + " " + event.title) }}',
        },
      },
      {
        id: 'tell',
        type: 'telegram/send-message',
        label: 'Send the agenda',
        config: { chatId: CHAT, text: 'Today\n{{ steps.lines.join("\\n") || "Nothing is planned" }}' },
      },
    ],
    edges: [
      { from: 'morning', to: 'find' },
      { from: 'find', to: 'lines' },
      { from: 'lines', to: 'tell' },
    ],
  },
};

export const withGoogle = [rowToTelegram, leadsToSheet, fileAttachments, draftReplies, dailyAgenda];
