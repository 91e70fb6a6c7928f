CREATE TABLE `trigger_sources` (
	`workflow_id` text NOT NULL,
	`node_id` text NOT NULL,
	`source` text NOT NULL,
	`check_at` integer NOT NULL,
	PRIMARY KEY(`workflow_id`, `node_id`, `source`)
);
--> statement-breakpoint
CREATE INDEX `trigger_sources_by_time` ON `trigger_sources` (`check_at`);