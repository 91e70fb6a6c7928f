CREATE TABLE `connection_consents` (
	`state_hash` text PRIMARY KEY NOT NULL,
	`workspace_id` text NOT NULL,
	`name` text NOT NULL,
	`grant_id` text NOT NULL,
	`verifier` text NOT NULL,
	`redirect_uri` text NOT NULL,
	`session_id` text,
	`actor` text NOT NULL,
	`expires_at` integer NOT NULL,
	FOREIGN KEY (`workspace_id`) REFERENCES `workspaces`(`id`) ON UPDATE no action ON DELETE cascade
);
--> statement-breakpoint
ALTER TABLE `connections` ADD `grant_id` text;--> statement-breakpoint
ALTER TABLE `connections` ADD `tokens` text;--> statement-breakpoint
ALTER TABLE `connections` ADD `authorization_problem` text;