INSERT INTO workspaces (id, name, slug, created_at) VALUES ('main', 'Main', 'main', unixepoch() * 1000);
--> statement-breakpoint
INSERT INTO workflows (id, workspace_id, name, revision, created_at, updated_at, document)
VALUES (lower(hex(randomblob(12))), 'main', 'Example: sort an order by size', 1, unixepoch() * 1000, unixepoch() * 1000, json('{
  "format": 1,
  "name": "Example: sort an order by size",
  "description": "Needs no keys and no internet. Run it as it is, then with an input such as {\"quantity\": 1}.",
  "nodes": [
    { "id": "start", "type": "trigger/manual", "label": "Start", "config": {} },
    { "id": "order", "type": "data/set", "label": "Price the order",
      "config": { "value": { "item": "{{ trigger.item ?? \"lamp\" }}", "total": "{{ (trigger.quantity ?? 3) * 45 }}" } } },
    { "id": "large", "type": "flow/condition", "label": "Over 100?", "config": { "if": "{{ steps.order.total > 100 }}" } },
    { "id": "review", "type": "data/set", "label": "Ask for a review",
      "config": { "value": "The {{ steps.order.item }} order is worth {{ steps.order.total }} and needs a review" } },
    { "id": "ship", "type": "data/set", "label": "Ship it",
      "config": { "value": "The {{ steps.order.item }} order ships today" } }
  ],
  "edges": [
    { "from": "start", "to": "order" },
    { "from": "order", "to": "large" },
    { "from": "large", "port": "true", "to": "review" },
    { "from": "large", "port": "false", "to": "ship" }
  ],
  "output": "{{ steps.review ?? steps.ship }}"
}'));
