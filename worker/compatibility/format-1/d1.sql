PRAGMA defer_foreign_keys = true;
CREATE TABLE "d1_migrations" (
		id         INTEGER PRIMARY KEY AUTOINCREMENT,
		name       TEXT UNIQUE,
		applied_at TIMESTAMP DEFAULT CURRENT_TIMESTAMP NOT NULL
	);
CREATE TABLE `accounts` (
	`id` text PRIMARY KEY NOT NULL,
	`account_id` text NOT NULL,
	`provider_id` text NOT NULL,
	`user_id` text NOT NULL,
	`access_token` text,
	`refresh_token` text,
	`id_token` text,
	`access_token_expires_at` integer,
	`refresh_token_expires_at` integer,
	`scope` text,
	`password` text,
	`created_at` integer NOT NULL,
	`updated_at` integer NOT NULL,
	FOREIGN KEY (`user_id`) REFERENCES `users`(`id`) ON UPDATE no action ON DELETE cascade
);
CREATE TABLE `api_keys` (
	`id` text PRIMARY KEY NOT NULL,
	`config_id` text NOT NULL,
	`workspace_id` text NOT NULL,
	`name` text,
	`start` text,
	`prefix` text,
	`key` text NOT NULL,
	`enabled` integer,
	`permissions` text,
	`metadata` text,
	`refill_interval` integer,
	`refill_amount` integer,
	`last_refill_at` integer,
	`rate_limit_enabled` integer,
	`rate_limit_time_window` integer,
	`rate_limit_max` integer,
	`request_count` integer,
	`remaining` integer,
	`last_request` integer,
	`expires_at` integer,
	`created_at` integer NOT NULL,
	`updated_at` integer NOT NULL,
	FOREIGN KEY (`workspace_id`) REFERENCES `workspaces`(`id`) ON UPDATE no action ON DELETE cascade
);
CREATE TABLE `invitations` (
	`id` text PRIMARY KEY NOT NULL,
	`workspace_id` text NOT NULL,
	`email` text NOT NULL,
	`role` text NOT NULL,
	`status` text NOT NULL,
	`inviter_id` text,
	`expires_at` integer NOT NULL,
	`created_at` integer NOT NULL,
	FOREIGN KEY (`workspace_id`) REFERENCES `workspaces`(`id`) ON UPDATE no action ON DELETE cascade,
	FOREIGN KEY (`inviter_id`) REFERENCES `users`(`id`) ON UPDATE no action ON DELETE cascade
);
CREATE TABLE `members` (
	`id` text PRIMARY KEY NOT NULL,
	`workspace_id` text NOT NULL,
	`user_id` text NOT NULL,
	`role` text NOT NULL,
	`created_at` integer NOT NULL,
	FOREIGN KEY (`workspace_id`) REFERENCES `workspaces`(`id`) ON UPDATE no action ON DELETE cascade,
	FOREIGN KEY (`user_id`) REFERENCES `users`(`id`) ON UPDATE no action ON DELETE cascade
);
CREATE TABLE `sessions` (
	`id` text PRIMARY KEY NOT NULL,
	`token` text NOT NULL,
	`user_id` text NOT NULL,
	`active_workspace_id` text,
	`ip_address` text,
	`user_agent` text,
	`expires_at` integer NOT NULL,
	`created_at` integer NOT NULL,
	`updated_at` integer NOT NULL,
	FOREIGN KEY (`user_id`) REFERENCES `users`(`id`) ON UPDATE no action ON DELETE cascade
);
CREATE TABLE `users` (
	`id` text PRIMARY KEY NOT NULL,
	`name` text NOT NULL,
	`email` text NOT NULL,
	`email_verified` integer NOT NULL,
	`image` text,
	`is_anonymous` integer,
	`created_at` integer NOT NULL,
	`updated_at` integer NOT NULL
);
CREATE TABLE `verifications` (
	`id` text PRIMARY KEY NOT NULL,
	`identifier` text NOT NULL,
	`value` text NOT NULL,
	`expires_at` integer NOT NULL,
	`created_at` integer NOT NULL,
	`updated_at` integer NOT NULL
);
CREATE TABLE `workspaces` (
	`id` text PRIMARY KEY NOT NULL,
	`name` text NOT NULL,
	`slug` text NOT NULL,
	`logo` text,
	`metadata` text,
	`sign_up` text,
	`created_at` integer NOT NULL
);
CREATE TABLE `connections` (
	`workspace_id` text NOT NULL,
	`name` text NOT NULL,
	`type` text NOT NULL,
	`settings` text NOT NULL,
	`secrets` text NOT NULL,
	`created_at` integer NOT NULL,
	`updated_at` integer NOT NULL,
	PRIMARY KEY(`workspace_id`, `name`),
	FOREIGN KEY (`workspace_id`) REFERENCES `workspaces`(`id`) ON UPDATE no action ON DELETE cascade
);
CREATE TABLE `variables` (
	`workspace_id` text NOT NULL,
	`name` text NOT NULL,
	`value` text NOT NULL,
	`updated_at` integer NOT NULL,
	PRIMARY KEY(`workspace_id`, `name`),
	FOREIGN KEY (`workspace_id`) REFERENCES `workspaces`(`id`) ON UPDATE no action ON DELETE cascade
);
CREATE TABLE `kept_files` (
	`workspace_id` text NOT NULL,
	`name` text NOT NULL,
	`file_id` text NOT NULL,
	`type` text NOT NULL,
	`size` integer NOT NULL,
	`token` text,
	`updated_at` integer NOT NULL,
	PRIMARY KEY(`workspace_id`, `name`),
	FOREIGN KEY (`workspace_id`) REFERENCES `workspaces`(`id`) ON UPDATE no action ON DELETE cascade
);
CREATE TABLE `oauth_access_tokens` (
	`id` text PRIMARY KEY NOT NULL,
	`client_id` text NOT NULL,
	`user_id` text NOT NULL,
	`workspace_id` text NOT NULL,
	`scopes` text NOT NULL,
	`resources` text,
	`requested_user_info_claims` text,
	`created_at` integer NOT NULL,
	`token` text NOT NULL,
	`session_id` text,
	`authorization_code_id` text,
	`confirmation` text,
	`revoked` integer,
	`expires_at` integer NOT NULL,
	`refresh_id` text,
	FOREIGN KEY (`client_id`) REFERENCES `oauth_clients`(`client_id`) ON UPDATE no action ON DELETE cascade,
	FOREIGN KEY (`user_id`) REFERENCES `users`(`id`) ON UPDATE no action ON DELETE cascade,
	FOREIGN KEY (`workspace_id`) REFERENCES `workspaces`(`id`) ON UPDATE no action ON DELETE cascade
);
CREATE TABLE `oauth_client_assertions` (
	`id` text PRIMARY KEY NOT NULL,
	`expires_at` integer NOT NULL
);
CREATE TABLE `oauth_client_resources` (
	`id` text PRIMARY KEY NOT NULL,
	`client_id` text NOT NULL,
	`resource_id` text NOT NULL,
	`metadata` text,
	`created_at` integer,
	FOREIGN KEY (`client_id`) REFERENCES `oauth_clients`(`client_id`) ON UPDATE no action ON DELETE cascade
);
CREATE TABLE `oauth_clients` (
	`id` text PRIMARY KEY NOT NULL,
	`client_id` text NOT NULL,
	`client_secret` text,
	`client_discovery_id` text,
	`disabled` integer,
	`skip_consent` integer,
	`enable_end_session` integer,
	`subject_type` text,
	`scopes` text,
	`client_credentials_scopes` text,
	`user_id` text,
	`name` text,
	`uri` text,
	`icon` text,
	`contacts` text,
	`tos` text,
	`policy` text,
	`software_id` text,
	`software_version` text,
	`software_statement` text,
	`redirect_uris` text NOT NULL,
	`post_logout_redirect_uris` text,
	`backchannel_logout_uri` text,
	`backchannel_logout_session_required` integer,
	`token_endpoint_auth_method` text,
	`application_type` text,
	`jwks` text,
	`jwks_uri` text,
	`grant_types` text,
	`response_types` text,
	`require_pkce` integer,
	`dpop_bound_access_tokens` integer,
	`reference_id` text,
	`metadata` text,
	`created_at` integer,
	`updated_at` integer
);
CREATE TABLE `oauth_consents` (
	`id` text PRIMARY KEY NOT NULL,
	`client_id` text NOT NULL,
	`user_id` text NOT NULL,
	`workspace_id` text NOT NULL,
	`scopes` text NOT NULL,
	`resources` text,
	`requested_user_info_claims` text,
	`created_at` integer NOT NULL,
	`updated_at` integer NOT NULL,
	FOREIGN KEY (`client_id`) REFERENCES `oauth_clients`(`client_id`) ON UPDATE no action ON DELETE cascade,
	FOREIGN KEY (`user_id`) REFERENCES `users`(`id`) ON UPDATE no action ON DELETE cascade,
	FOREIGN KEY (`workspace_id`) REFERENCES `workspaces`(`id`) ON UPDATE no action ON DELETE cascade
);
CREATE TABLE `oauth_refresh_tokens` (
	`id` text PRIMARY KEY NOT NULL,
	`client_id` text NOT NULL,
	`user_id` text NOT NULL,
	`workspace_id` text NOT NULL,
	`scopes` text NOT NULL,
	`resources` text,
	`requested_user_info_claims` text,
	`created_at` integer NOT NULL,
	`token` text NOT NULL,
	`session_id` text,
	`authorization_code_id` text,
	`confirmation` text,
	`revoked` integer,
	`expires_at` integer NOT NULL,
	`rotated_at` integer,
	`rotation_replay_response` text,
	`rotation_replay_expires_at` integer,
	`auth_time` integer,
	FOREIGN KEY (`client_id`) REFERENCES `oauth_clients`(`client_id`) ON UPDATE no action ON DELETE cascade,
	FOREIGN KEY (`user_id`) REFERENCES `users`(`id`) ON UPDATE no action ON DELETE cascade,
	FOREIGN KEY (`workspace_id`) REFERENCES `workspaces`(`id`) ON UPDATE no action ON DELETE cascade
);
CREATE TABLE `oauth_resources` (
	`id` text PRIMARY KEY NOT NULL,
	`identifier` text NOT NULL,
	`name` text NOT NULL,
	`access_token_ttl` integer,
	`refresh_token_ttl` integer,
	`signing_algorithm` text,
	`signing_key_id` text,
	`allowed_scopes` text,
	`custom_claims` text,
	`dpop_bound_access_tokens_required` integer,
	`disabled` integer,
	`policy_version` integer,
	`metadata` text,
	`created_at` integer,
	`updated_at` integer
);
CREATE TABLE `run_buckets` (
	`workspace_id` text NOT NULL,
	`workflow_id` text NOT NULL,
	`span_ms` integer NOT NULL,
	`start` integer NOT NULL,
	`succeeded` integer NOT NULL,
	`failed` integer NOT NULL,
	`cancelled` integer NOT NULL,
	`total_ms` integer NOT NULL,
	`longest_ms` integer NOT NULL,
	PRIMARY KEY(`workspace_id`, `workflow_id`, `span_ms`, `start`)
);
CREATE TABLE `run_watermark` (
	`id` integer PRIMARY KEY NOT NULL,
	`until` integer NOT NULL
);
CREATE TABLE `runs` (
	`id` text PRIMARY KEY NOT NULL,
	`workspace_id` text NOT NULL,
	`workflow_id` text NOT NULL,
	`version` integer,
	`trigger` text NOT NULL,
	`status` text NOT NULL,
	`error` text,
	`revision` integer NOT NULL,
	`created_at` integer NOT NULL,
	`ended_at` integer,
	`due_at` integer,
	`approvals` text,
	`counted_as` text,
	`counted_end` integer
);
CREATE TABLE `schedules` (
	`workflow_id` text NOT NULL,
	`node_id` text NOT NULL,
	`workspace_id` text NOT NULL,
	`cron` text NOT NULL,
	`timezone` text NOT NULL,
	`next_at` integer NOT NULL,
	`last_run_id` text,
	PRIMARY KEY(`workflow_id`, `node_id`),
	FOREIGN KEY (`workflow_id`) REFERENCES `workflows`(`id`) ON UPDATE no action ON DELETE cascade,
	FOREIGN KEY (`workspace_id`) REFERENCES `workspaces`(`id`) ON UPDATE no action ON DELETE cascade
);
CREATE TABLE `attempts` (
	`key` text PRIMARY KEY NOT NULL,
	`count` integer NOT NULL,
	`ends_at` integer NOT NULL
);
CREATE TABLE `audit_events` (
	`id` text PRIMARY KEY NOT NULL,
	`workspace_id` text NOT NULL,
	`actor` text NOT NULL,
	`action` text NOT NULL,
	`target` text NOT NULL,
	`details` text NOT NULL,
	`created_at` integer NOT NULL,
	FOREIGN KEY (`workspace_id`) REFERENCES `workspaces`(`id`) ON UPDATE no action ON DELETE cascade
);
CREATE TABLE `reset_links` (
	`user_id` text PRIMARY KEY NOT NULL,
	`token_hash` text NOT NULL,
	`workspace_id` text NOT NULL,
	`maker_id` text,
	`expires_at` integer NOT NULL,
	FOREIGN KEY (`user_id`) REFERENCES `users`(`id`) ON UPDATE no action ON DELETE cascade,
	FOREIGN KEY (`workspace_id`) REFERENCES `workspaces`(`id`) ON UPDATE no action ON DELETE cascade,
	FOREIGN KEY (`maker_id`) REFERENCES `users`(`id`) ON UPDATE no action ON DELETE cascade
);
CREATE TABLE `shares` (
	`workflow_id` text PRIMARY KEY NOT NULL,
	`workspace_id` text NOT NULL,
	`token` text NOT NULL,
	`name` text NOT NULL,
	`steps` integer NOT NULL,
	`revision` integer NOT NULL,
	`with_text` integer NOT NULL,
	`updated_at` integer NOT NULL,
	`preview` text NOT NULL,
	`types` text NOT NULL,
	`document` text NOT NULL,
	FOREIGN KEY (`workflow_id`) REFERENCES `workflows`(`id`) ON UPDATE no action ON DELETE cascade,
	FOREIGN KEY (`workspace_id`) REFERENCES `workspaces`(`id`) ON UPDATE no action ON DELETE cascade
);
CREATE TABLE `watches` (
	`workspace_id` text NOT NULL,
	`watcher_id` text NOT NULL,
	`run_id` text NOT NULL,
	`opened_at` integer NOT NULL,
	PRIMARY KEY(`workspace_id`, `watcher_id`, `run_id`),
	FOREIGN KEY (`workspace_id`) REFERENCES `workspaces`(`id`) ON UPDATE no action ON DELETE cascade
);
CREATE TABLE `deliveries` (
	`seq` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`id` text NOT NULL,
	`workspace_id` text NOT NULL,
	`workflow_id` text NOT NULL,
	`node_id` text NOT NULL,
	`received_at` integer NOT NULL,
	`outcome` text NOT NULL,
	`status` integer,
	`reason` text,
	`run_id` text,
	`request` text,
	`body` text
);
CREATE TABLE `subscriptions` (
	`workflow_id` text NOT NULL,
	`node_id` text NOT NULL,
	`workspace_id` text NOT NULL,
	`topic` text NOT NULL,
	PRIMARY KEY(`workflow_id`, `node_id`),
	FOREIGN KEY (`workflow_id`) REFERENCES `workflows`(`id`) ON UPDATE no action ON DELETE cascade,
	FOREIGN KEY (`workspace_id`) REFERENCES `workspaces`(`id`) ON UPDATE no action ON DELETE cascade
);
CREATE TABLE `trigger_switches` (
	`workflow_id` text NOT NULL,
	`node_id` text NOT NULL,
	`workspace_id` text NOT NULL,
	`enabled` integer DEFAULT true NOT NULL,
	`listening_until` integer,
	PRIMARY KEY(`workflow_id`, `node_id`),
	FOREIGN KEY (`workflow_id`) REFERENCES `workflows`(`id`) ON UPDATE no action ON DELETE cascade,
	FOREIGN KEY (`workspace_id`) REFERENCES `workspaces`(`id`) ON UPDATE no action ON DELETE cascade
);
CREATE TABLE `versions` (
	`workflow_id` text NOT NULL,
	`version` integer NOT NULL,
	`workspace_id` text NOT NULL,
	`origin` text NOT NULL,
	`created_at` integer NOT NULL,
	`document` text NOT NULL,
	PRIMARY KEY(`workflow_id`, `version`),
	FOREIGN KEY (`workflow_id`) REFERENCES `workflows`(`id`) ON UPDATE no action ON DELETE cascade,
	FOREIGN KEY (`workspace_id`) REFERENCES `workspaces`(`id`) ON UPDATE no action ON DELETE cascade
);
CREATE TABLE `workflows` (
	`id` text PRIMARY KEY NOT NULL,
	`workspace_id` text NOT NULL,
	`name` text NOT NULL,
	`folder` text,
	`enabled` integer DEFAULT true NOT NULL,
	`revision` integer NOT NULL,
	`published_version` integer,
	`published_revision` integer,
	`created_at` integer NOT NULL,
	`updated_at` integer NOT NULL,
	`document` text NOT NULL,
	FOREIGN KEY (`workspace_id`) REFERENCES `workspaces`(`id`) ON UPDATE no action ON DELETE cascade
);
CREATE INDEX `accounts_by_user` ON `accounts` (`user_id`);
CREATE UNIQUE INDEX `api_keys_key_unique` ON `api_keys` (`key`);
CREATE INDEX `api_keys_by_workspace` ON `api_keys` (`workspace_id`);
CREATE UNIQUE INDEX `members_once` ON `members` (`workspace_id`,`user_id`);
CREATE INDEX `members_by_user` ON `members` (`user_id`);
CREATE UNIQUE INDEX `sessions_token_unique` ON `sessions` (`token`);
CREATE INDEX `sessions_by_user` ON `sessions` (`user_id`);
CREATE UNIQUE INDEX `users_email_unique` ON `users` (`email`);
CREATE INDEX `verifications_by_identifier` ON `verifications` (`identifier`);
CREATE UNIQUE INDEX `workspaces_slug_unique` ON `workspaces` (`slug`);
CREATE UNIQUE INDEX `kept_files_token_unique` ON `kept_files` (`token`);
CREATE UNIQUE INDEX `oauth_access_tokens_token_unique` ON `oauth_access_tokens` (`token`);
CREATE INDEX `oauth_access_tokens_by_client` ON `oauth_access_tokens` (`client_id`);
CREATE UNIQUE INDEX `oauth_clients_clientId_unique` ON `oauth_clients` (`client_id`);
CREATE INDEX `oauth_consents_by_client` ON `oauth_consents` (`client_id`);
CREATE UNIQUE INDEX `oauth_refresh_tokens_token_unique` ON `oauth_refresh_tokens` (`token`);
CREATE INDEX `oauth_refresh_tokens_by_client` ON `oauth_refresh_tokens` (`client_id`);
CREATE UNIQUE INDEX `oauth_resources_identifier_unique` ON `oauth_resources` (`identifier`);
CREATE INDEX `runs_by_workspace` ON `runs` (`workspace_id`,`status`,`created_at`,`id`);
CREATE INDEX `runs_by_workflow` ON `runs` (`workflow_id`,`status`,`created_at`,`id`);
CREATE INDEX `runs_awaiting_approval` ON `runs` (`workspace_id`,`created_at`,`id`) WHERE "runs"."approvals" is not null;
CREATE INDEX `runs_by_end` ON `runs` (`ended_at`,`due_at`);
CREATE INDEX `runs_to_recount` ON `runs` (`counted_as`) WHERE "runs"."counted_as" is not null;
CREATE INDEX `schedules_by_time` ON `schedules` (`next_at`);
CREATE INDEX `audit_events_by_workspace` ON `audit_events` (`workspace_id`,`created_at`,`id`);
CREATE UNIQUE INDEX `reset_links_tokenHash_unique` ON `reset_links` (`token_hash`);
CREATE UNIQUE INDEX `shares_token_unique` ON `shares` (`token`);
CREATE UNIQUE INDEX `deliveries_id_unique` ON `deliveries` (`id`);
CREATE INDEX `deliveries_by_trigger` ON `deliveries` (`workflow_id`,`node_id`,`seq`);
CREATE INDEX `refusals_by_trigger` ON `deliveries` (`workflow_id`,`node_id`,`seq`) WHERE outcome = 'refused';
CREATE INDEX `subscriptions_by_topic` ON `subscriptions` (`workspace_id`,`topic`);
CREATE INDEX `workflows_by_workspace` ON `workflows` (`workspace_id`,`created_at`,`id`);
INSERT INTO "d1_migrations" VALUES (1, '0000_schema.sql', '2026-12-20 08:01:40');
INSERT INTO "d1_migrations" VALUES (2, '0001_first_workspace.sql', '2026-12-20 08:01:40');
INSERT INTO "accounts" VALUES ('bda0kxm2wvwjf9rsj86besaz', 'a78585qentev4ah2pm0x2e6f', 'credential', 'a78585qentev4ah2pm0x2e6f', NULL, NULL, NULL, NULL, NULL, NULL, 'cd69ad063b8344b06e8c022474cca1c4:3219592f6195169a9d94a7def071b4c6937d9c73c2ba8e824fa659a0b7c9504b6a324f85dcf9e32184a82afb077b4ecbde4ee019efcd9190fa955642d9f26e8d', 1797753709639, 1797753709639);
INSERT INTO "api_keys" VALUES ('ABdEO1v44SzoPmF2ba42pfXra3vLyAdi', 'default', 'main', 'Fixture', 'runnel_SyxO', 'runnel_', 'ecCueYzZld1UqR0zUNVXHascPmUw7K9DGdvzsvhO6x0', 1, '{"scope":["read"]}', '{"makerId":"a78585qentev4ah2pm0x2e6f"}', NULL, NULL, NULL, 0, 86400000, 10, 0, NULL, NULL, NULL, 1797753710129, 1797753710129);
INSERT INTO "members" VALUES ('first-owner', 'main', 'a78585qentev4ah2pm0x2e6f', 'owner', 1797753709638);
INSERT INTO "sessions" VALUES ('ihRZcWjotZ0BLBjSbv9KZO6Zjo7yfuIq', 's9saBCwD2h2Q3lR5FcxLsec3mZGgC6ua', 'a78585qentev4ah2pm0x2e6f', NULL, '', '', 1798358510002, 1797753710002, 1797753710002);
INSERT INTO "users" VALUES ('a78585qentev4ah2pm0x2e6f', 'Owner', 'owner@example.com', 0, NULL, NULL, 1797753709638, 1797753709638);
INSERT INTO "workspaces" VALUES ('main', 'Main', 'main', NULL, NULL, NULL, 1797753700000);
INSERT INTO "connections" VALUES ('main', 'service', 'http-bearer', '{"baseUrl":"https://service.test"}', 'v1.80a2a91e.uMUvEwTlRnbWaLSJuGZkFxZkfaYUIQwZDC54PNur8QxgJf569fk8X-roIQ6tyL4hG3FPrVYp', 1797753710203, 1797753710203);
INSERT INTO "variables" VALUES ('main', 'region', '"eu"', 1797753710240);
INSERT INTO "kept_files" VALUES ('main', 'kept.txt', 'kept-6s0s5f8pxxajn6gsa32xn780', 'text/plain; charset=utf-8', 4, '9e6q95ffnmqa12e59b663dwa', 1797753713322);
INSERT INTO "runs" VALUES ('6x4cf941yje85125c396rm61', 'main', '7nfd7s5e2mj62xr81bf79t2h', 1, 'trigger/webhook', 'waiting', NULL, 3, 1797753710543, NULL, 1797840112748, NULL, NULL, NULL);
INSERT INTO "runs" VALUES ('cg0k4g858z37egtgnz5tc7f1', 'main', '7nfd7s5e2mj62xr81bf79t2h', 1, 'trigger/webhook', 'queued', NULL, 1, 1797753712942, NULL, NULL, NULL, NULL, NULL);
INSERT INTO "runs" VALUES ('333skqpdn3ybcvk3p9vj25xe', 'main', 'prd7a7grjbsgh557cjqf7hyj', NULL, 'trigger/manual', 'failed', '{"message":"Stopped","node":"stop"}', 2, 1797753713102, 1797753713123, NULL, NULL, NULL, NULL);
INSERT INTO "runs" VALUES ('7ys951505g9g1k8e08a1gskg', 'main', 'vc0kra49wqvcw9mvsgf9tqfe', NULL, 'trigger/manual', 'succeeded', NULL, 2, 1797753713247, 1797753713347, NULL, NULL, NULL, NULL);
INSERT INTO "audit_events" VALUES ('k0cjjzqzdjdwk31agven314r', 'main', 'owner@example.com', 'member.joined', 'owner@example.com', '{"role":"owner"}', 1797753709659);
INSERT INTO "audit_events" VALUES ('zggrjghttk8d9zd1jak2epxq', 'main', 'owner@example.com', 'key.created', 'Fixture', '{"scope":"read"}', 1797753710173);
INSERT INTO "audit_events" VALUES ('6rbw12wpn0nefw85yydgrwgg', 'main', 'Admin key', 'connection.created', 'service', '{"type":"http-bearer"}', 1797753710217);
INSERT INTO "audit_events" VALUES ('vf42mymgkjt9rzz5fm814fb3', 'main', 'Admin key', 'variable.changed', 'region', '{}', 1797753710303);
INSERT INTO "audit_events" VALUES ('fsrrm457adamch32e2ct80jp', 'main', 'Admin key', 'workflow.published', 'Sleeps in a loop', '{"workflow":"7nfd7s5e2mj62xr81bf79t2h","version":1}', 1797753710374);
INSERT INTO "audit_events" VALUES ('6q05bwhnwpyfvtsng2trh8ps', 'main', 'owner@example.com', 'share.created', 'Sleeps in a loop', '{"workflow":"7nfd7s5e2mj62xr81bf79t2h","withText":false}', 1797753721553);
INSERT INTO "shares" VALUES ('7nfd7s5e2mj62xr81bf79t2h', 'main', 'erd2cxb4fkv0nw5qm6q4jbbt', 'Sleeps in a loop', 7, 1, 0, 1797753721513, 'iVBORw0KGgoAAAANSUhEUgAABLAAAAJ2CAIAAADAIuwLAAB5aklEQVR4Xuzd95cV1Z738fkPZp6Z5z73mRu85nTNYs7Za46YcxYFMZBEoiJBJUuOSpKMkpEcJCNJkpJBcpDr/Dof2N3bTX3rnK7u9kL32e+1XsvVVO3ap06dOq76nJ3+7d9rVQcAAAAARIhACAAAAACRIhACAAAAQKQIhAAAAAAQKQIhAAAAAESKQAgAAAAAkSIQAgAAAECkCIQAAAAAECkCIQAAAABEikAIAAAAAJEiEAIAAABApAiEAAAAABCpf/uf//knAAAAACBCBEIAAAAAiBSBEAAAAAAiRSAEAAAAgEgRCAEAAAAgUgRCAAAAAIgUgRAAAAAAIkUgBAAAAIBIEQgBAAAAIFIEQgAAAACIFIEQAAAAACJFIAQAAACASBEIAQAAACBSBEIAAAAAiBSBEAAAAAAiRSAEAAAAgEgRCAEAAAAgUgRCAAAAAIgUgRAAAAAAIkUgBAAAAIBIEQgBAAAAIFIEQgAAAACIFIEQAAAAACJFIAQAAACASBEIAQAAACBSBEIAAAAAiBSBEAAAAAAiRSAEAAAAgEgRCAEAAAAgUgRCAAAAAIgUgRAAAAAAIkUgBAAAAIBIEQgBAAAAIFIEQgAAAACIFIEQAAAAACJFIAQAAACASBEIAQAAACBSBEIAAAAAiBSBEAAAAAAiRSAEAAAAgEgRCAEAAAAgUgRCAAAAAIgUgRAAAAAAIkUgBAAAAIBIEQgBAAAAIFIEQgAAAACIFIEQAAAAACJFIAQAAACASBEIAQAAACBSBEIAAAAAiBSBEAAAAAAiRSAEAAAAgEgRCAEAAAAgUgRCAAAAAIgUgRAAAAAAIkUgBAAAAIBIEQgBAAAAIFIEQgAAAACIFIEQAAAAACJFIAQAAACASBEIEZf9+/f26tWj5ts1mjRpNG7cGFsAAAAAiEdEgXDJkkVTp04O7dix3RZDAduyddONN17/l7/+yXuzejVbDAAAAIhEgQfCDRt++rxTh/sfuDfMAKGLLr7gzTerffPNKHtsquYtmj340P2hZ559yhZDxfTa66/Ye2DAgH62JJxHH6uauOFbt/nUFgMAAEAlVbCBcOPG9TVqvGmf/nO5/IpLhw0fYutJeOHF5xIHnnPu2bYYKqYzzzrdfvQvv/KiLQnnlFNPSlyuN9583RYDAABAJVWYgbD/gC/POPM0++hfoqeefmLnzp9thR6BsFI76+wz7If+6qsv25JwCIQAAACFrQADYatWLexDf3Y33HDd1q2bbbUOgbBSq17jDfuJDx062JaEQyAEAAAobIUWCHv17mGf+Evr7nvu/OWXA7ZyIRBWappG6Lbbbwk/vjp1atli8AiEAAAAha2gAuGq1Svt86un+TBatmzuvfLKS+dfcK4t5nzW+hNbvxAIK7tDhw726/eFuwemTZtiCyBkv1AEQgAAgEJSUIHw9Wqv2mgn77739ubNG215+fLLvuee93d7iGYfSR1MSCBEVAiEAAAAha1wAqHy20kn/81Guy5dOtnCoXXr1lxyycX2wD59e9nCBEJEhUAIAABQ2AonEGotQRvqHnr4AVvSGj9+rD02dTUCAiGiQiAEAAAobIUTCNu0/cyGup69utuSqS69rEri2JtuusEWK2cg/PnnbcOGDdHotUcefdgt8131kYf0zyFDv9q2bYstXypr1qzq3btno0YN/BriL770vCqfMGGcBs7Z8qmUjcORltKpU8ewwJ49u7SqR916tf2rNG3aeMiQr7Td1pbR3Llz2rZrXadurXAB9ObNm6mRVm/Kli+zWbNmJN6dbN++1Zbs2q1zotj8+XPDAps2bejVq8fb77zlzlY/PajM6NFf26p+XzrbESOH6bWee/4Zf61q1X5Xo16nT59qy5dTOQPhuh/XqFd2s2Yfhp+sTn7gwP4bNvxky5fWvHnf6c55592avnL9jqP6dc/nmhfKUkl7V6jmsMyyZd9/+mmrZ5972r3KSy+/0Lr1p4sXL7S1AQAAVC6FEwgbN2mYeHKVkaOG25KpBg0akHgi/PzzDrZYmQOhnh1ffe1le4YhPW7OnDndHluir78ZqZlRbYXe6Wec+s47NX/6aZ09NqHe+3USx1522SV+b48e3f5+zlm2fjnt9FM++OB9JV5bZy4q/HHzjy686HxbW+jOu/6R/XPMr32Htrb+H35YYUtee93ViWJ6726XOifXrvPeCX/7i61K9Ha69+hqKyy/iRPHP/XUE/YVQ2f//Uzl6o0b19vDy6bMgVD35L333W3PMPTIIw9PmDjOHlui3bt3tm7zaZVLLrJ1eofv+Xcz3fP79u2xh/sPccPGn7Q8qS3g3HTzDcfgVwAAAIB/ncIJhB81a2of19q3b2tLlkcZAuGBA/saNKxvzy2Xam+8tmvXDltPqk2bN6iN0VaS6uRTTlQ7qq0klCsQ/vrroWrVXrN1Jpx3/jnTpmeaunP48KG6dLaGXB59tGpqU16plCcQdu3aWdvXrl191dVX2EoSFCEUM2y1ZbNly6bHHn/EvkouCudq4bT1lEEZAuH69T+qvdSeVS5PPvl4npU/LTViX3DhebaeVLrnc80Y7OUJhIsWLchyl+q3nr17d9uaAQAAKr7CCYRqwLEPaldceVl5ujJapQ2Eak3K33aX6vobrs3SoU6tjtmfjD31djt4cL+tzckVCJt+2NhWlUpT+4weU0KbSafOHe2BJbrm2qsUjWxt2ZUnEKrrrIL61ddcaWtI9fQzT9pqy0CdFS+6+AJbf4kaNvrA1lZapQ2E6libJUElXFzlwqVLl9jarLZtW9vDS/TMs0/t37/X1ubkCoSamrjE5mvvnnvvIhMCAIDKqHAC4cKF8+1Tmtx9953lTBGhUgVCPYPedfcd9pSyUCDJ3064atXKMjx5O1qfw1bopAZCDb376wl/tvXkctppp3z//WJbuaOuj/aQjB588H61Vdo6MypPIOzQoV3NmjXs4XloSKetuVQ0UrFsadAZMKCfrbNUShUIFeq0Xos9jSy0KGiJ40U7dGxnD8xIbbb//Ocvtk7JFQjVhdtuz0NDdm3lAAAAFVzhBEKxD/GOBla1bNVcY4HsIaVVqkCoIUz2ZOSyyy/RIDQ3UlHNOLlOO09sUzfUG2+63h4it9x6k3rPusprvl0jVxNinz4pi2qIDYSKBIlM4ifwyDWeUHQaqTPZ6KE8tZHtjDNO08woY8eNnjp1sowcObx6jTdSU+jAQf1ttRmVJxDq40icjyYiyjWS0NF1y9MYm4Watmy1ctVVVzRp2kgr7Otadfy8va6VTW6iNTY13M5Wm52tNlcgVPuYzsqeg/PAA/epL7RmfMnTYK57Js/lmjZtSq6rrbepu/GDBu/rv3nOQd8IW62kBkJ1Lgj/eemlVdw9f/s/brWFvfLcnAAAAMdFQQXCocMG20e00P0P3KtRhYnpIksleyDUlI/2BDTRRWqrkfKPUqstn2veyFatWtjCV151+YwZ0xIlNYNiq09SCuu0d+zYbmu2gdBTX1ANx0oEjGHDh+TqVte3b29b/5Qp39qSN9x4nQae2cJ6O2eceVqi8G233WJLZlSeQPi3E//q/njgwfvGjR/jS2p6WLVc2fN0Rn09wlae0ezZM22FGh+YukKm5vO87vprbPnefVLut+yyB8JGjRvYV5d33307MURQc97kmmBJU3famkVBMXXophok7Rdq6rTJ112XcilOPOmE5cuX2spTA6F32+23JL5WOn+9KVtS1PdVP9bYlwAAAKiwCioQSo233rRPadZZZ5/x/PPPdunaaeXK5baSPLIHQjvF4qmnnTxnzixb0lmwcJ4KJA559LGqtqQm57Tx45prrsqzcEWPnikDLDVPoy2ZKxBqco7JUybZ8qLn40RziqNTsoU/+bSlLZmY4j+kBS3Ckgqfjz/xaJmfucsTCJ3369e1hWXxkoX2Q5H3ar1jC2ekUYtq+wprUxOlOtzaks6SJYvsCZSzH2PGQKiurbpD7Kun3mNO6qhUfTE17NYW1voxtrAuuCZ9sYVFldx66832EA2gtYXzBEItD5Nr8GHnLp/b8pL6OwgAAECFVWiBUN0UM2ZCTz0Y1fCVcab+jIFwwYJ59oX0BGlLhuyEGQoAP/64NlHMjqRSV7qFi+bbCkN2mkq1KNpiuQJh6iIcnt6vb0ALqY0rUbJWrXdtsdTOpd5bb1VXZ7+Jk8aXfyxoOQOhWphtSa979672EK2ZYUuWihZO0BIOLVp+rP6K9evXswVCt9xyU+IENEGRLZZdxkCoLtn2vWvYni0Z0juyR6V+TfQubMn8IyTXrVtjf2HRXbp+Q7ItOlcgVHfr/MuovPbaK/ao++6/x5YEAACosAotEDpffNkntQdmHspU77739uYtG21toYyB0HafU9NWnvFRjnpjqkNg4sBu3bokiv3jjtsSZV58seRWoMmTJyWOEju1Y2og1GC5Epf5fu31lIdjjWZMFKtbt7YtVp5OvKVSzkCoAXu2pKdcYT8+DSO0Jf917DwoSjW2WHYZA2Fqb1XNj2pLhtQybI/SIMNEsdSWT42htRUmNGqU/BqK2l0TxXIFQs2Fa+sMKXPa30H0f5LUztgAAAAVU2EGQlH/ySZNGpU2FqrH2ldfDbS1eRkDoW2oURCyxSw7iYhGW4UFtBafnWplxIhhtqoEzeZir4Ydf5UaCJs1+9BWmPDt5In2wIceeiBRzDZvih7uU8cQ/u7KEwh1b+SaptJTE2LiKI0atcX+dWw/SXU6tcWyyxII9dklyojNdam0sHviQAWqRK/Rjh3b2/ptrrOWr1hqD9Syh4liqYFQAw7zNw866lNqj50woSyr7QMAABwXBRsIHY3/GTiwv4ZR6bncPrflkif/ZAmEelHbbjBo0ABbm2UngLn5lhvDApMmTUgUkCyLFopdLtyOiEsNhFnWmlf7pw0PWksgUUxrJ9r6Rceqa+ioUSPK3y80j/IEQk0vaYslvPLqS4mj1GZoi/3u1CQ1Zsw39tcEOQaBUJ+afV11IrW1WY0bN7THJlpiU2egSZ0extKMvokD7T2ZGgi1YIytzUq9o5RgbUkAAICKqcADYWjOd7M0VrBq1YdsC5vVuXPKQCbJEgjVU85WqFznV2vIwy7JoKUdwspTB6pp3ktblXX++ecmDnzhhecSJ58aCDN2gdN8jPZYOyfHw1UftMVC6qH6/AvPasJJBYMSu6qWSurje8ZAmH8AoVOt2muJo373QKgFHocPH6pBlXXr1dZnescdt9t3FDoGgbBduzb2db/5ZpStzRo8eJA9NjEzql3pQVc143KUzz3/jK0/0QKZGgjVgdzWZqX+QGN/ZwEAAKiwIgqEnh4lNVVjvXp1qlS5yD7MOZoyccWKZfbYLIEwdWWFMlMPuvDZ9+PmH9kyZaY2w8TJ20CYvdNjaguVbb1cs3ZVqZbU10n26t2jnOvpOZU3EKoV7pVXXirDsu/HIBA2aFjfvm6u+T8TZs2aYY/VVLRhmSqXJL+n11ybMoFtKmUzW39ibuHUQPjJJ0edQy76v4Q9Visu2pIAAAAVU4yBMKQFAHOt8J4YvOdkCYSjR39tayuPsJWsQYOUh+8y09oYiZO3gTD7rCSvv/6qfYnVq3+wJdXMlbpSRR5qKS1/T7zKGAgPr6qXNmVLRscgEL733jv2ddesWWVrs3Qn2GObNm0cltFHnyigeZVsValSf0BZuPCoKXlTA2H+aXW91PGT5VzqAwAA4FiKPRCK4laNGikrVaiRcM+eXYnCEQbC884/J1Eml1dfTRnrtXbtaltSdG2bt2hmn/Xz00oGtg9qdpUuEKpp1J5wLhovZ0/7WATCWimBMPWHAGvJ9ykziGqJwrCMvUmyjOd0mn38oa0/SyDUrWJrs7QqjD02dbVDAACAiolAeJhmj7z1tuT0jKLGmUTJLIEwtcvoLbfeZAf1ZRQu09e8eTNb+YMPJg/JSOPQEidvA+FJJ/8t43itxx5LLnUo+SeJ0RLzg4cMerN6NS2KaI9NVbNmDVtPRpUrEE6Z+m3+8a4PPHDfo49W1XjCgYP6r1h5uIezrmSizDEIhKmrO2RcSmT6jKn22M8++yQsc+mlVRIFUpfQTFWnbi1b/6pVK8MyqYHQrpiSSj1j7bH6gcmWBAAAqJgIhEXat0+JCv37f5koliUQLlueMqlMxjk2StS9R8qkMrt27bAly8YGQtHa6LakddVVVyQO1ADI/IvOh7SixvjxYxVvHn74wTPOPM2ehpdo4cmucgXCG29M6cysgKcfBbQ0ny0vxyUQpi4LMWz4EFubpa+YPfaLL/qEZbS4f6KAfqTIONuQFpmw9Sda/lMDodbVtLVZWvHFHqupU21JAACAiqlAAmFqG0Wuh+ZUWsve1tCrV49EsSyBUK1edtmJjD3QSvTttynL/WVsjckiNRBqpKUtmbB122bbnHX5FZfakhlNmzZFHUTtyUjDhh/Y8llUokC4cNF8e6pqx1ZstoW94xIIx44dbU+1cZNMoSi1BU8zzYRl3nwz+aYkyz2vlm0tMpE4UFPUJIqlBkLN92srtFKXzejZs7stCQAAUDEVSCDs0qWTfSzTRlsyF609aGuwi9RnCYRiO6Aq29hiZaDFstXslqhcq73bkmWTGghrvFVyF7jURP3ss0/bkqWiXGGrVROiLZlFJQqEWnrBnqqmYLElQ1pHJHHIMQiEW7em/BZw/Q3X2tos/WSQOFCtf0poYZlu3bskykiWdQ7nzp1jD7RLraQGQkmdZzjh2muT94nMmn1UoAUAAKjICiQQzpgxzT6W6Td+NdbZwpaK2QdT+e672YmSGQNhk6aNEsX0mLthY3IBBktzM5a46J/tQaeJUm0xa8GCeSWOBkwNhEo127ZtsYVDt92WsghhnnlBZ8+eqczTrn0buyuk3n22uTX7nCIJlSgQaumFRFWpd1pIH65doeEYBEKxSwWKxgfakqEJE8bZo6o+8lCimOanscW0WOXBg/ttnaG33qpuD0wscii5AqFWprF1hlIXIdQnnvF/OwAAABVBgQRCDSg6++9n2ocz9aCzha23aqY8OGr9PftglzEQLl6y0FaotGBLhjTczq2BoXSqF9LUGlqZPdFaIp27fG4r79u3t60wpOkQNW+qSqr1subbNbTA/ew5M22x1EAo1au/YQt7vXunNGdJYqpJNXC98cbriebTefO+sxV6uibutEN2+cSMKlMg/CQZCM86+wxbLDRs2JDEIXJsAmGnzh3tS2txiDwj/fTlSl3xpV//L2zhu++505Zs0+YzW9LTfWV/StDbURt7omSuQKgfcRYtzrmaoma7veHG6+xR+ubawgAAABVWgQRC0c/59uFMHnnk4Twz4K9bt+axx1PmxhSNXLLlMwZCUWixdbZpm+8Rtv4H9ewhPXslxyPt3PmzTb+nnnayJqW0dTp79+6+9967beW2U1yuQCitWrWwNcvYcaNtZhPNYpoombqK9513/iPPShKDBg2wh9SvX8+WzKISBUKNX7WnOmPmNFvSUduyHS8nxyYQ7tyVck9K9RpvpDZKKyhqbQZb/qKLL7C/wsjw4UNt4RNPOiHXXE36yl9y6cX2kFq137WFcwVCUTtk6u2hO/aZZ5+y5UUTI9nyAAAAFVbhBMING37Sw7d9PnOqVn1ITS5qcPPatm39xJOP2ZKO2haWLfvevkr2QDh33hw7sEqefe7plT8sTxTW0/zTTz9pC6vy3bt32so7dGhnC+v5+KOPmmpAV6Lw5MmTUptiHnn0YVtznkDoDhk3bowvrBa/1DXoHM1/Y+u/7faUnqX33X9P6jrmffr2UtC15dVD2BbOohIFwtTxb1rNf+XK5M0j6nuZmgbl2ARC0Uru9tVFvwskul5rXRbb7dn58su+tmbnrrvvsOX1FWvSpNHGTet9MaW7Hj272aUL5cyzTt+0aYOtOU8gPHzUmad/+mkr/XLkCuu3FQ0tvu76a2xJuf32MnZmBgAAOF4KJxBKqVbxzk/rWdv6JXsglNQJURxNuaFpZrTEgiq8+ZYbbQGnR49utlpRR8rUTnTOPffeVe2N1w6v31D1wcsuu8QWEHWHW7x4oa05NRCq75/dmN/zLzxrK5dvRo+yhR2ddosWH+u0RaO/7Opzjt6UrTajShQItTZm6men2K9X6dK1k37UGPX1CF2rm26+wRbzjlkg1D15730prdCOviZu6cs8C4o88cRjtlpPzct5fvHR56XKc+VMp1+/lM6okhoI1bHZzt6Un8qndsMGAACoyAoqEEqDhvXtg1ppKczocdxWLqUKhHpEfvKplGXQMnr55Rdtnd7GjetTJ8LJKFfUTA2ES5cuSW2py+Wyyy/JMwmNlu22h2SkdjANhrR1ZlSJAqFoXKg92zwU3tRclth4zAKhbN688corL7cnloXG46kvtK0z9PU3I+2wwIw+aPC+rdBJDYTv168rdnserT5J71MNAABQkRVaIBQtMV/an/ZDderUyrOWeqkCoWhA1CuvvmRfpUQ6qsRJFLVefP7WoVzyLMiRGgg1YmrAgH52e6qLq1yY2q3R0/t68cXn7YElUs0lrruQX+UKhPLiS6W4UJqOxTaSH8tAKOvX/3jzzTlbvHPRONI8vyCEvv56pGZ7sjXk9+GHTWxVXq5AqNs+dfbUVLXrvGdrBgAAqPgKMBCK1lfQ47t9aMtP44ImThxvawuVNhA6ekxPHdSUSpNzaApQW0kqjWjSKu2pgxVTXX31lVrw3dbj5QqE2qVGxRLbZ9RtLxzQlYdye54egNZrr7+SMTPkUekCocKzFoG055ygDsBuNYXjHghF92SDBlkb6t3A1xJ/+wgtX75UvYttVak0S43WzbeVhHIFQu3SLaewaveG9BF369bFVgsAAFApFGYgdObMmVWzZo0LLzrfPsOF1ODw8isvqjearcEqWyAUrS6oaWy0NKI9Ae+qq6/QTPp2WvwSrV27WpO7nHf+ObZOT+O71IKUOuVjKE8glAUL52mZOFtANOfHiBHDbIV5qIfhxx9/lL/jqy6vPsRyNgx6lS4QOvqd4oEH77Nn7jz3/DPq0+tKVoRA6KxatVKrm6ROPepPTK1qZe4ArKbCx5941FbraZiuflixq7ZYeQKhqL9A23atU79cmqWmVq13NZ2VrRMAAKCyKORA6KkHo+bGdLOVhIYOHTx//lxb/l9KE+IrOCXOZOTI4avX5FwbI7v5C+Zq4Fmi8slTJm3fvtUWTpU/EDrKn4MHD/L1a56Ycj4TK5KNGJm8Jl/266u3YwtHS70xhwz5KrxEg4cMSp02s0KZNXtG166dw9Pu2bO75uC1JctAww41iW7iztG95CcFzSJ/IPSmT5+qZOheQusu6p+2KgAAgEonikCI7LIEQqCQZAyEAAAABYlAiKMQCBEbAiEAAIgZgRBHIRAiNgRCAAAQMwIhjkIgRGwIhAAAIGYEQhyFQIjYEAgBAEDMCIQ4CoEQsSEQAgCAmBEIcRQCIWJDIAQAADEjEOIoBELEhkAIAABiRiDEUQiEiA2BEAAAxIxAiKOMHz+2ZcvmCYcOHbQlgcLwyy8H7D2vL4ItCQAAUHgIhAAAAAAQKQIhAAAAAESKQAgAAAAAkSIQAgAAAECkCIQAAAAAECkCIQAAAABEikAIAAAAAJEiEAIAAABApAiEAAAAABApAiEAAAAARIpACAAAAACRIhACAAAAQKQIhAAAAAAQKQIhAAAAAESKQAgAAAAAkSIQAgAAAECkCIQAAAAAECkCIQAAAABEikAIAAAAAJEiECIis9etfnVA33983kae7NNt1tpVtkwhWbB+3f3dOt7btf13P66xewEAAIACDIT//PXQ6U3r/3ut6s4jPTvbMnm81L+3PzZ0UYsmerbuMmPK3oP77VGV1wPdOro3WH1wf7u3wuo1e7o77ZMb1bV7U3WdMSXxmU5bvVLbW0wY7f552Scf2aMqtas++9i9tYtbNrV7rWf6dnfl3/yqn92bxdkfNbDfnYT/U7uGPRAAAADHRQEGwokrl4ZPn/+3bs3te3fbYrnkCoSeHnnn/bTWHlhJRRIIf9yxTXdC+Dn+qf57v/zzF+0q4EB4devm7q1d0upDv3HZ5g1Nx4ySj8aOSpSvdIGww9RJ7r3MWPOD3QsAAIASFWAgfH3QF+650wcANQ3ZYrmUGAjlxIZ11u/Ybo+tjCIJhN1nTXXl/7POWzPWHG4YPHDogNtVwIFw8cafHur+uT7i+cFPGMMWzfeXIlG+0gXCC1s0cXW2/nac3QsAAIASFVogPHjo4AkNartnxBqD+7s/buv4mS2Ziw+EiaPW/by12qAv/UNtmZ+YK5pIAmHL4tR3adBW5hRwIEz1Lw2Eedza4TNX+Z2d29q9ZUMgBAAAKKdCC4QjlixwD4gaRqiuce7v/6hdY+32rbZwqlyB0NH8HG7vSUEOmfPj6m9/WCZrf06+ysINP7pdy7ds9BvVvc1t3Ll/j9sy+Yflbsvm3Tvti7pdsu+Xw41aCr1+y459RTXkMmVVUc0z16b3qcsSCFdt2+wqmbpqRWKXes+6Xet3HtVkumnXjuC0k6MuN+762e9dunlDYq+zqPjSrdm+Rf/8ed/uscuW9J4zXTXrn3kCoT8l2Xtwn/ujWnG78fnNGxddkOJOhiUGQp2Ar9CdTOjX4APSrwbhrp/37XHb3WDF0Ox1q9yu7zetT+xylm7a4ApoIpzELn2UbtfWPbvC7Xp1fyYaSXukkvXhq2zZvVN/Nxv3tXu/aqlzexduWOdqsIFQ09K4MiuCG7gMxi3/3tUs9i5KtW3vLv927CGaEEjbz/rwA1enfv1xJXcf2JcoGX5fcnX29l9hfxv7L46733LRV9hXLroZbBkAAICKrNAC4TNf9HAPiC/066V//r1ZUQc2PfTbwqnyB8JO07/1z7X+cfyKT5u5Lc3Hf5Mof1/XDrbJ5fSm77uNygl60j0jmAJHz+j1Rg5xT/OeNrq9P2zdNGLxfGVRX/7/1Xvbvqj8+ushvWV1bfUl5dQm9dpMHp8omSUQDpg/x1cSBj+d50mNil7inaEDw0MafDPcbT+hYW03VM9ZuXXTwz06hWclSmLjli9JvKj6Orq9H44dpXf9lw9quX9+OXem9uYKhAODU/3g62H6jBKv5Z310QfukDyBcM661bcUt2t5t3b87LsfjwpplxffAK8M6BNu7xzcLWGuULDXB+e2t5w4JvGijpq8XIE/1nt7/5EfApxd+/eqZc/tanX0sf7WrVI8hcwLX/ZyW57u213//GrBd4n34tzTpb0rHwZCxcsb238SFtPNvO3oCJrdTcVV3d25nd2boAGfT/TpmjjJExvV+WTiWF/m3I8b2TciYedYXef6Xw/7U/13wwLq1PrFd4dvoZD/CneZMVk/4viGR0e/JuiyJw7Rbzf6n0zi1f/aoJZu18T3FwAAoCIrqEC458C+/36/6OGv73cztOWNr4o6eV5qnvVzyR8Ie86e5h/+1MzlNpY5EHabOdWfcKjOiMFhJT4Q9pkz47+Kw0Dos0lH9ZdTALOhy9NDf1g4SyBUO6R/3X5zZ/nt89ev89UqFIWH3Nz+U7f92S96+I1q2vrLB+/ZU3I0QUhYgw+Ebw7u9//ff8cXyxMIJ65Y+ofigaP6HLWlPIFw6KJ5iXloPL2KOl76kkqebvs5zRqGNWhlC3+IkqrfPmnlMr99ycafwkO85cXt26IGZL991PcL/fb7u3UID/E/f9QdOcRtKXMgfLl/nyqtPrQlr2/b8lAQ7zMas2yxr2G6aSxNUBA9rUnRF8SqOWSAK1ZiINT/DW5sd1SgDSW+YuFXOJyj2Lu+bSvXPu9s3r1Dn7Ut5rhfowAAACqFggqE/ebNdg9k6iPq0trwxUXDpUTpxR5i5Q+Erw3s6/b+sd47/sm4zIFQTXZq+Hp76EBNk6iaffBT+tqwsyhtit+u8so/tUcMVvnnittCRSlLj7++fMPRRa1zqkcPvq4z2zvDBvryn0/7LXplCYRyR6c2rphaS/zG1t+O93Xqmm/dU9TfVSfzX3WKopQ+FLdRqdK/cZ2wmhB1VmpxVR9OX0PYtdIHwv8+0sKjeTKVc94eOkCdD7XXBkI17Py5OG0qKblmSa0R4mahvKtzO7dLYcNt8Y2lqYHwh62bfQo9pXG9TyeN09mqRe6UxkXNs9q7ettmV3j6mpX+Ovg+pWqkDdtyqw/+7QZoMmak23jux0cFyATfTtU0mA609oivfJ1+olTRyfjtPkAmAuGSTev1xn3q033lLkXf4hYzv8v9TqFgo7263/7WsGhcroTJNqMb2rVyx/rkmYeyqCustmU15ambq3qrNixucJa5R9ZUbDdlgs5NzYZuo/pyu/fif6ZRa62/fzSfqj4+zT/8/Jc9fT36n4N/Uf8Vdg3Rmphq8MK5egnf9iu6Y335d4cNcht1y2m+In1bdf39jSR6LfvWAAAAKqCCCoQP9SiKENe2aem27Dm4zz/W1x15VJtALnkCYbeZU3xvPTXB+e1lDoR6oF+++behWXr89Q+UroXT8YFQYSac3VQpxZcfW9zlUm1ivjti/+IwVlx+rNuuTqo+zWYMhL4H4wUtGvuNDx7JbH8svsJDFs512zXYz23R5fJrfqgrnduoZrdwXJyC4vnNi1p7bu/Y2m/3gVDshU0EQsUw37BzXduWYTx2/MP6lZ99nGtXGAj9baAsFI4b1N8+HfkOouoiqNNwGzXK0W3U6Du3xV2fcCXA2z9v7Xbpt4DEyYRqDS/KflpG3290Swv6a+7X1vdt1zo9/+EmAqGTZVIZGRDcPBoB628qBbbEUfl9s3SRrzPL4hD+Zvhk0m8dREV5TGuKKvKFAzVzTSqj8cP/cWS7fmUI21fFZ7lr2rTwG/1XWHQl/XYNf1XboNuu7OfXIPXreSiphpU3nzBaXwqdZDmHXAIAABwzhRMIFTx8B7+Pg/zweO8ubuOZH9bPMrbHJwENB9KDuBeOx1PLWziKrMyBMJEHNCPFqY3ruV2a+cNv94EwUb/6sPkekt1nTnUb9YfbkujDKQd+OfDn+kVtaD5IZAyEYQ/Gn3Zs0xalDtcip1z0h7qH04Ka71xh34VSycfXoIFtbqPrzBlSL1BfuR+j6AOhjXASBkJ99Ipb7p8XNG+sNiVbvlSBUNOQ+IFnyrGJ8j7Z6mL6BroX+xXdNi8Xvzu1QLot+ujdH67xShnjD8Xhyo6cDPkVNRXG3DBCpX13M/g6/RBEfwLPfdHT11DmQHiFuUpP9C4a1Hdnp9LNEap87g7Ud8HutS4qzniP9upS4hwtuQJh0+I22ESvWtFgTqVEt9fdyeK/wvojUX7Cit/WNR29bLHb6N+U2jzDIbIAAACVTuEEwq4zp/jnNqUXv31QMG4qSz+uEtchVONM2HgiZQ6EmnQkUV6tFm6XehX6jT4QalRbovwZHxY1i3WePtlt8cMmlXxcJ7qQb0brOauoGSRjIBT/8O2GEWpAoPunGjbdlCGXFT9M+xlE1IbptmhODtdiI4mrJ5qqxO0S35HPB8LXBv7WSdXzgVAtwP7pXF1qNSGqLSylCoQLg7GRmg40UV7Nm36vFvpzG/1t5ocRumGcmsLE5zr3xicV/1N58sChg4nKQ0oafiod9XjUFvVjdP9UnW7FP5+y/AKAYbNwmQPhM31/G/np+OZK23KeRzji0f8GkZ9+VvCHaKCgfjRRa3muuVhzBULXdn3kbFvbb4FP+2rKduX9V9gPv/T0w4dvHf2s+FUaFffKFl15zXGqdkXNi2vPEAAAoIIrnEDoB7mpH2b48KdJO/2j26sD+9oDE/IHwpMb100sLSBlDoR2xfxr8wZCTbaZKH9m8bT7PhBW7ZlzOpmQf4DOHgh9JNDjr/7ZcsIY90+NnnIX+cgwwl37Du73TbXqueeO1eSi/qU14s5W7p/R/TXxgVAR15b3gTCkVlzf5pNQqkDou7yKXXVAE4r4veNXHB7QKDv37/XDJn/asV1t0Wph1t+aU0f9DN0FccMINZ7NFXu8d9dEzdZTxQnNNXrXPBKW1ECtvtDPHRkOp7tdiUXrnbhi2qX1OfzhZQ6Eqjyxy49dLFUgvKZ10f18f7eOdm8qdSH2HTJDGsmp3p6JlTZyBUL/w0p+mj7Xlfdf4fZTJtpTOq94Ahs1fbstuv63dCiaNin0t4Z19E239wwAAECFVSCBUCPrfGrKQ+0t4Qz+qVLHEPplzUVTRCYOqWCBsLPbol1hl9cE/yicPRD6li7XrU6P+PpbM1vq79FLi6aRHLZo3pRVK9zf6r3pj9WCGf4C2kX5xM+2qpZet6UMgVDUSTW1Y3CpAqF6cvoK/SQlnh73/d4JxYFQ7urc1m3UtCta78797d6OW5Nd8+Lob39L6C0karY03Ysr7AKVu9M0g6v+7jGrqG+w1sZQq6D7OxxtKMc3EOp29RfKrqaYh7rs6quRmrg0N6zyti+ZKxD675GynL35PXUHdeX9V7itWZdF/PSt4bwymjRIzez+Qw/pZyPd8LYeAACACqhAAmGbYLrL/DTzvj08lBoI1erlU5yeNROH+KfJj4KBf44GXLldxywQ+i6jGee+zx4IfQ9Gnc/2vbvcAhJvHklragTTtKv6p2KDFotzFb43/Ct/rGZ58QO37CpwYcQauWSh25g9EGriUzXs+H+Gwy+9UgVCdQT1tdllEjQzit8bdmVUlnAbtSSjJqh0f7v2ZLXv6W91mtX4xhMaHJ6TRtdQLY2Jmi1N3PqftQ/PY3RCg1p+AKG7zdQW6l5Cc736KWR9n0bn+AZCN/+NPNg9a/OgpYU69QbDBSTC+VpzBUJ/89T/eqit0/JfYTvNj777fs0Vfaz2WNEtoTtQCdOfZLjaCgAAQEVWIIHwujZFo8g0c4lbZSHB9d+TR3t2toeHUgOhKLz5p73EKDgtzpb6FHjg0AE/Fc0xC4Q9ZhXNNqmhTYd+TU53YSfAyB4IxfdgVPBwf/ghf5q9Q/9U49VjvYpm8dGqgOGxfgb/p/p0S1SrifvdLr1T390uYyDUJ6u2Gm3xb0Q5x6a4UgVCdcL0g/dsovBT5ijahYvy+W6xuh/chfIV+gZDf92UcBLV5uIbyvyx3x1Zd0HcJdX19Os6+D66znEMhBrv6sofOeFSNA+KRpzaAYda0d7VpiGjfmOuQOgn/tGVsfXbb4EPhGpRTHxrwsUb3UhORz+C2M7PfuodTY2T2AUAAFAxFUIgXLnlt+6I4YptIb8omUZz/Vy8EEKqXIFQD5EXtSx6+tRTYzgdiF/cTHN+Tlu9wm/XWDt/YscsEG7bu8uvtKGoExbWpBc6Q816oplXNY+L21iqQOh7MKo7qP6r2nYXL/DQYerhNjq9tDslBarEY7dWEXDH6u34rnqiPplnFb+LcCLKjIHQr0OoBjdNKuM2qo+fhqKF5UsVCMVP46m+rEuDZkA1Cbp1EcWNpQy5yU41B4l6NuoPP0OJIqtbbN0HmHAi3Px8d2V3zfUeXQCW90cN1Ra9lpv1RJUnjk0NhCOXLHAb1WKp6BWW/70CoWYH9RFLi8HYArloOig3O47Cqp+wx/HTBSsZ+o1VWhXNLtto9IiwsFZ98N8av8qi43o+65PSzzfqm+o2+rOVcF5Ztej6AYS601x5tc36ZfE1tVJYuf//TJhaAQAAKrJCCIR+lg5ZcvRDpDdmWdEgN7ExLJQrEIqf41HaTv6t85gGzvnt4oYnueXUNGzMbTxmgVDUpdCfjNrr1J6plo36o4aq26Hb6NdplFIFQt+D0QkfzcNpY+SpPr8lEEctKlqH3e3VMhVKU5ryR61tPsUpq6slzZcvbSCUcDKYRDtkaQOhRqX6VmX9UWvEVzpbTavjWw7VPLiheIUMr86IweFFCIeb+qjgaCLTxLG5hP1XJVy0Qyvshbt0eoljUwOhlqf3h6hLs95Xt+I1S36vQBh+U9w68hmpxdXlXtFIvM+nTdKtq5l7/KIaEn5r/E2iz0V3uBKyH/Pp+06L1gJRi6UGfKo3r1/CUasa+np8IHQrqdzdpZ0ui/K8vzkl7I7re8Nq1Uc1TrpuCNUG/faKiUUUAQAAKqxCCIR+gTs3aUcqtVadVLx0uGaitwW8PIFQ/AoHJzaqE7ZBuQ6TCc980cM/Rh/LQKhZVbQYnT0fRytVhDNelCoQSjjVhwZ3hbt885fYgYKiKBI+YYc0TKvfvMOrWXhlCISigYu+TvVE9dtLGwhFTUl+7tMEze0Z9h70tNGXUbTwDVASLn+iRjB7bB5q1PXHasYavz1cl0LsqiqpgVDC0W5SpfiL87sEQjVg6kq6wlV7dLIF8tN4vFyXXTQ1azhpULjqvaP2T7dL6z1qkUBbg6P/aYRjOH0g1C8UPpGGtI5F2JVUje3+9wJLDd3hRw8AAFCRVfpAOL94dJY0DkKUpelPXDHNbqJp+m0BJ38g9DNtipoj/HY9fap1yD/Iqlehxp7pobDuyKImo2MZCJ3ec6aff/SjrfpzKlxt2XPUuu2lDYThhKthX0rRqgBuu/r7JZYH8PQUrsU//LoUjloaNVVmomTZAqEW31fk8+/Xj6krQyAU9Ub2o8K8J/t0yzWHpBKamzNG1DYb7tLPB35ukhpDMl1qr+aQoqX5dGG1Cn+4y5+e8okdGpcrEKoStaD6d6QbzPUd/V0CYRh9wybf7NRxVBc5vOairptdzE0uWqXQf6Ek/OIomqr5zndIdvQBqekv0VfWB0J15dU8QJqr1pfXhVWd9tqu3b5FVykxubH6KreZPD51nlsAAICKqdIHwopGT8A22xxHP2zd7PqzTQ0GNx53emL28/1o0KMtUKFoilR/tur4agtUUgo5ekdTVi23uyoCDdP1l331ti22QGj5lo0qlmsVSo38dPXk+m6GgdBtUeZXeTs7UUJ4J+vnA1sAAACggiMQAoidDYQAAACRIBACiB2BEAAARItACCB2BEIAABAtAiGA2BEIAQBAtAiEAGI358fVbmKYtdtzzj8MAABQkAiEAAAAABApAiEAAAAARIpACAAAAACRIhACAAAAQKQIhAAAAAAQKQIhAAAAAESKQAgAAAAAkSIQAgAAAECkCIQAAAAAECkCIQAAAABEikAIAAAAAJEiEAIAAABApAiEAAAAABApAiEAAAAARIpACAAAAACRIhACAAAAQKQIhAAAAAAQKQIhAAAAAESKQAgAAAAAkSIQAgAAAECkCIQAAAAAECkCIQAAAABEikAIAAAAAJEiEAIAAABApAiEAAAAABApAiEAAAAARIpACAAAAACRIhACAAAAQKQIhAAAAAAQKQIhAAAAAESKQAgAAAAAkSIQAgAAAECkCIQAAAAAECkCIQAAAABEikAIAAAAAJEiEAIAAABApAiEAAAAABApAiEAAAAARIpACAAAAACRIhACAAAAQKQIhAAAAAAQKQIhAAAAAESKQAgAAAAAkSIQAgAAAECkCIQAAAAAECkCIQAAAABEikAIAAAAAJEiEAIAAABApAiEAAAAABApAiEAAAAARIpACAAAAACRIhACAAAAQKQIhAAAAAAQKQIhAAAAAESKQAgAAAAAkSIQAgAAAECkCIQAAAAAECkCIQAAAABEikAIAAAAAJEiEAIAAABApAiEAAAAABApAiEAAAAARIpACAAAAACRIhACAAAAQKQIhAAAAAAQKQIhAAAAAESKQAgAAAAAkSIQAgAAAECkCIQAAAAAECkCIQAAAABEikAIAAAAAJEiEAIAAABApAiEAAAAABApAiEAAAAARIpACAAAAACRIhACAAAAQKQIhAAAAP/L3nl4VXHu/f5PuO+9a9217nrfk5Pee++mJ+ectJN+0otJLLElRo0ae+8lJmrUxCR2qRZUQBRjBRWlIyogKCJFBMQW4/1uHhl3ZhABAWfv+XzXZ7meeZ7ZsyfhN3ue71MBADwKhhAAAAAAAMCjYAgBAAAAAAA8CoYQAAAAAADAo2AIAQAAAAAAPAqGEAAAAAAAwKNgCAEAAAAAADwKhhAAAAAAAMCjYAgBAAAAAAA8CoYQAAAAAADAo2AIAQAAAAAAPAqGEAAAAAAAwKNgCAEAAAAAADwKhhAAAAAAAMCjYAgBAAAAAAA8CoYQAAAAAADAo2AIAQAAAAAAPAqGEAAAAAAAwKNgCAEAAAAAADwKhhAAAAAAAMCjYAgBAAAAAAA8CoYQAAAAAADAo2AIAQAAAAAAPAqGEAAAAAAAwKNgCAEAAAAAADwKhhAAAAAAAMCjYAgBAAAAAAA8CoYQAAAAAADAo2AIAQAAAAAAPAqGEAAAAAAAwKNgCAEAAAAAADwKhhAAAAAAAMCjYAgBAAAAAAA8CoYQAAAAAADAo2AIAQAAAAAAPAqGEAAAAAAAwKNgCAEAAAAAADwKhhAAAAAAAMCjYAgBAAAAAAA8CoYQAAAAAADAo2AIAQAAAAAAPAqGEAAAAAAAwKNgCAEAAAAAADwKhhAAAAAAAMCjYAgBAAAAAAA8CoYQAAAAAADAo2AIAQAAAAAAPAqGEAAAAAAAwKNgCAEAAAAAADwKhhAAAAAAAMCjYAgBAAAAAAA8CoYQAAAAAADAo2AIAQAAAAAAPAqGEAAAAAAAwKNgCAEAAAAAADwKhhAAAAAAAMCjYAgBAAAAAAA8CoYQAAAAAADAo2AIAQAAAAAAPAqGEAAAAAAAwKNgCAEAAAAAADwKhhAAAAAAAMCjYAgBAAAAAAA8CoYQAAAAAADAo2AIAQAAAAAAPAqGEAAAAAAAwKNgCAEAAAAAADwKhhAAAAAAAMCjYAgBAAAAAAA8CoYQAAAAAADAo2AIAQAAAAAAPAqGEAAAAAAAwKNgCAEAAAAAADwKhhAAAAAAAMCjYAgBAAAAAAA8CoYQAAAAAADAo2AIAQAAAAAAPAqGEAAAAAAAwKNgCAEAAAAALkx+fm5SUmLs6pXgQeLXxaakJBUXFzkDI9DBEAIAAAAA1MfenOyly8IWLvoNIG5NdFFRoTNIAhcMIQAAAABA3Rw9WrlhY7xxAsuWh+/Yua2wcP+hQwfBa+Tl5SQkbgoLX6BIWBwyNzMz1RktAQqGEAAAAACgDqqrq9bGx8gAyAZk7846gzyvEydObNueYBoI0tOTnTETiGAIAQAAAADqYMeOrar3R0QuKi8/bHcGyMPauzdbgbFo8Zz9+/c5wybgwBACAAAAANgpLT20ePHchYvmHDpUZDcEyPNKTkmSJ1yxItIZOQEHhhAAAAAAwE5C4kbV+BMSNtqtAEJnzpw+fdqsM5Sbt8cZPIEFhhAAAAAAwE5E5GJV9w8fLrNbAYRqlJGRqgjZuGmdM3gCCwwhAAAAAMBf0HhR1fUjl4TYTQBCtVJjgYJkeVSEM34CCwwhAAAAAMBfKCjIU10/bs0quwlAqFanTp1SkISEznPGT2CBIQQAAAAA+At5eXtV149ft9puAhDyk9l/whk/gQWGEAAAAADgL2AIUUOEIQQAAAAACEIwhKghwhACAAAAAAQhGELUEGEIAQAAAACCEAwhaogwhAAAAAAAQUijDOHs2T+PHz/W4vsfpqSnp9tPOr8OHizUp6b/ON1egFwvDCEAAAAAQBDSKEP4xJOP/e2y/7bx1ltvHDpUZD+1Lu3YuUPn33PvXfYC5HphCAEAAAAAgpAmGMKJEyds3Lgxbk3ciBHD77r7DuU8/kSb6mPV9rMdwhAGrjCEAAAAAABBSBMM4YoVUVZOWVnZQw8/oMwpU76zMo8cOfLTz7O+/KrboMEDw8PDrHynIczJyZkwYXy79p+PGjVyydIlJvPYsWNmSGppaYl1ZkpKsnJ+/fUXKwe1pjCEAAAAAABByEUaQmnRooXKfPqZp8zhnj27Zfn8x5S++dYbx48fV5HNEC5evOjvl//N/8yPPvrAFL3wwr90+Muvs82h1KlTR+UMGzbUykGtKQwhAAAAAEAQcvGGMDc3V5mXX3HZH3/8ocN/Pf8PHQ4fPlQmsKio6I03XtOhugFV5G8IT548+c9//UOfWrIkUod5eXl33HGbStevX6/DX36ZrfQbb75uvqK6+uh111+jnOzs7NqvRa0qDCEAAAAAQBBy8Ybw8OEy079XWVmZmpaqxCOPPmSVpqb6ch5/vI3SziGj/nrp5RdVOm/+PKXLy8uvuvoK9R8W1SxXExkZoaKXX37R9hHUasIQAgAAAAAEIRdvCDUPUJlXXPl39RCGhYcqfcutN7/x5muGV1/9t3KuvOpynWkzhHJ9M2b++O5777z2+ivWqNF58+aa0g4d2ulQG10o/Unbj5WeO3fO2a9ErS4MIQAAAABAEHLxhnD+/HnKfO4fzygdGhqi9KOPPuy/XaGPCeNU6m8IKyorHnzItxrNo20e/qr7l1qT5pVXX/Y3hHFxq3X4+huvVVRUqLfw2uuuVuLct6LWFYYQAAAAACAIuUhDqB0I73/gXmVOnTZVh0lJ25XWuqPWCX/++aeV9jeEy5YtVfqFF5+3St95921/Q6j+xrvvuUuTDNUxqPyuXTtbZ6LWF4YQAAAAACAIaYIhNPsQhoWFDh486Lbbb1HOM88+ZdYRlf0z54wYOfzUqVN/nP5j6LAhOvy2X1+V+hvCqKjlvg8+81R1tW8Dw/j4tRpW6m8IpeHDhynn4Ycf1L8bNvgWm0GXShhCAAAAAIAgpAmG0MaHH76v3Qitc9LS0jSH0P+Em2+5UZkq8jeEVVVVDzx4nw4v+/v/3H3PnRoR+sKLvq0m/A2h1hQ1V9DgUv+eRtT6whACAAAAAAQhjTKEWuLFf2bgzz//tHv3bvtJZ86UlJRMmz5Vq8VoFOjUqT8UFxeb/IMHC/Wp6T9ON4fKHztujBae6dmrR0ZG+qpVK1WanJxsXUd67PFHZQjNrhXoEgpDCAAAAAAQhDTKELay1PF4zbVXafOJ/IJ8exlqXWEIAQAAAACCEHcawoMHD2q9mXvvu0fdg92+7GovRq0uDCEAAAAAQFBRWFiQmZWWnLzdhYZw3bp4bWx48y039enT26w6gy6tMIQAAAAAAMHA7t1ZMbFRpn4vomN8abcZQuQ2YQgBAAAAAAKb0tLiuDWrLCtoiIhchCFEFxSGEAAAAAAggElJTQoJnWeq9UuWhuzYsXXv3uzi4iJ3ziFEbhOGEAAAAAAgUElKSrS6BLdu21xZecQqwhCihghDCAAAAAAQkKRnpJja/PLl4VpIxlaKIUQNEYYQAAAAACDw2Lt3l6nKRy5ZXFpW7DwBQ4gaIgwhAAAAAECAcfDg/sUhc1WPDw2bX1R0wHmCwBCihghDCAAAAAAQSFRXV62KXqZKvDxhfn6u8wRDww1h2eGykaOH+bN0WaTyJ383IXJJuP1sFFzCEAIAAAAABBJpaTtNJX7HjkRnqUXDDWFR0cGP277Xs9eXNkPYpVuHqdOn2M9GwSUMIQAAAABAwFBWVhIaOl81eC0kc/RopfMEi8YawmXLfSbQX/6GsKLiSEzsqojIsOSUnSZn27bEyCVhp0+fVjotPVVFp06dVDo9I03pqqrKs1dB7haG0L1kF+5fnZEyfOXSIVFLwFNEJG1N2JvtDAmXoEXM9uZka48j8BTJydsLCnJVC3GGhBuoOlqh28vMTHXeOQQ3+qPrT68AcEaFG9Ajo9vT4+O8cwhu9KJ0rvnZXMSvizU1+PyC8w4WNTSjIdx/YH+nLu06d20/eGh/nTlj5jRlxsXFKp2Ts1fpceNHKZ2ZlaH0hElju37Z8c8///zLtZBbhSF0I79s+v2h8SP+V88u4GVuGPrtoKjIQtfUv48cObw9KUHrmFmbHYE30ayV3bsznRFyqdCyCus3rFm0eI7zVsE7KAAUBgoGZ4RcKvSYmCle4GX00tSrUy9QZ4Q0mf3795mLb9y0zllqo7GGcPTYEerZM5SWlijfMoQTJ439onO78iPlSi9dGqGTs7IydI4SK1YuP3XqVLsObbt07WA6DDt2+mzWTz/+9RuQe2Uiyhk/gUXwGMLMA/lPTh5j/MBl/Xs9P23y0FXLR0RHgad4e/aM20YOMmFw9aDey5OTnKHSyuTkZIdHLDS/F8ujItZvWJuauhM8RXJKUtya6NCwBSYMYmKjLnlvodZU2LZts1Xxil29InHrZuedQ3CjP7r+9FYYKCQUGM5oaU30aOgBMfejR0YPjh4f551DcKMXpV6XJgz0AtVr1BkqTSNuzSpdc3HIvPLyUmepjcYaQv85hPkF+cq3DKHc4JTvJ5qTDx0qqulOXKJ0/wF9Jk4el7Ur8/P2H4eELhw1ZvjenD0q3bot4dzVkbuFIXQRO/L2XjWotzzAjcP6z9u65TT97N7Wppw9ahFQPPxXr66zG9AK2HJkZKaaX4q18bElpcX2G0Ve0p9/nt6bs9t0FOvf4pIiZ8C0Dpo2szY+RrehrqEdO7cdO1Ztv1fkJSkAFAamo1iBUf+sqhZFD4X1gOhh0SNjv1fkJemlqVeneYfqZeoMmMZidQ8mbt3kLHXSWENYz5DRLzp/XqchDA1b1KlL+yVLw2UFs7Iy23X4ZMWKZZ+1++jYsWN+l0GuFobQLRwoLb5xWD/V/l+bNVUzIex/KORVjY5dqaj4P990i0lPdoZNK2DeJSIzK81+c8irOnHixJq10YqKpcvCKivLnWHTCmzesl43EBG5yAxqQkhSMCgkFBgKD2fMtAJ6HPRQ6Ab0gOgxsd8f8qr0AjVvUr1SnWHTKBrVPSia0RCeHTJa7hsyuqR2yKjSu3dnK/1Nn69XrFz2x+k/Onb6XOmx40f99TLI1cIQuoXP5s1Wvf+5HyYeP3XK/ldC3paGDSs2bhrWv7zyiDNyWpTKyiOmqTs9I8V+W8jb+uOPP2JifIPitlyKmve+fTn66pDQeYcPl9nvDHlbCgkFhsJDQeKMnJZGj4O+Wo+GHhD7nSFvS69RxYZeqXqxOiOngTS2e1A0oyE84FtUpn3nLu0HD/EtKjNz1nRzglaO6dKto3IKaoaYfj91stJajNTvGsjtwhC6gtSCvP/dq+v/7fNVLk3dyKE/Tp9uM2m0POGUtbHO4GlRUlKS9AOh+Tn2e0KoZv1xbYi8aPHc0rJiZ/C0KNExyxWZGZn0WqM6pMBQeChInJHTouhB0OOgh0KPhv2eEDpzxkx21YvVGTwNxCwuqhhrYPegaLghPHHyRGZmekmJvSKanb1r//4Ck66oqIhdHa31ZlJSk/3P2bcvLzPT11solZQU6zpHq4/6n4BcLgyhKxiwLFzV/S4h8+1/H4RqtCRlhyLk0YmjnMHTokTVTIg/ULjffkMI1WjzZl9/iJbUdwZPy1FcfFBfqkUa6IRBdUqBYRbBUqg446fl0IOgL9VDYb8hhGqkl6kiRC9WZ/A0hJKSIjNLtlEjohtuCJGXhSF0BU99N1bV/bhdmfa/D0I1OnHq1P/r2/2/enY5eLj11nU8XF6qX4ew8IXsI4TOp4L9+QqS1XErnfHTcpiRV1u2bLDfDUK1UngoSBQqzvhpOfQg6Ev1UNjvBqEa6WWqV6qCRK9XZ/xckC0JvqhubEsHhhA1RBhCV3D5gF4yhCVVVfa/D0K1enyyr9VgQ3br7f+Wn5+rXwfNX7ffCkK1Onq0SkESuSTEGT8tR0LiRn1p1q6zw5MQckrhoSBRqDjjp+XQg6Av1UNhvxuEamWWhNHr1Rk/9aOdDM3kWC2i6yytBwwhaogwhK5AEwhV12efCVSPXpn5g4JkRcoOZ/y0ENo0Sb8O2knJfisI1Uo7EStIQkPnO+On5di4MV5fmpu7x343CNVK4aEgUag446fl0IOgL9VDYb8bhGqlV6qCpAl7Eu5M3maq7I01kxhC1BBhCF2BKvrC/sdByE/aj0RB0pqb1O/d6zOEGzbE228FoVppspaCRO3WzvhpOTZs9NWocvP22u8GoVopPHw/XxvXOuOn5TAdOExtRfVIr1QFiV6vzvipB+2rGRHpW/F75aqlztL6wRCihghD6AowhOiCwhAiFwpDiNwpDCFyp5pmCLN2pZv6enZ2hrO0fszsjzVrY+y3glCtTp8+rSDR6rXO+AksMIQo+IUhRC4UhhC5UxhC5E41zRBGrYjUpzRJVV2FztL6KTpUqM/qCvZbQahWVVWVCpIlrbscQEuAIUTBLwwhcqEwhMidwhAid6oJhjBvny+YRdM2MDxaXanI1H4Vx45V2+8GoRrl5PgmXa+Nb+3NrpsdrxjC4uLijRs3bt682T+zoCBfmTt27PDPzM7OVqa1SWg92rRJJ248ceKEvaBGWVlZKj1YdNBecNEqKjqoK2dkXPgOkVFAGMKqqipfPNXokm9WUVlZqdvYtm2rvQA1n1xuCE1Abt7yl99M6cCBA8pPz0hX+uBB32/R+aS5O+Y39nzSj6dC3ZZZXl5u+0bUynK5IdQu3ooT7fdtL0DBriYYwjVrovWR0LD5FRXlztKGsO731bpCenqK/W4QqtHqON/it5lZac7gCSy8YgjT09P/dtl/C1VQrMzOXTop59rrrj558pype/Gl55U5ctQIK+d8uuzv/6MzCwsL7QU1atfuM5XOnTvHXnDRmjtvjq784Ucf2AvQeeR+Qzhq9Mirrr7ShKi47fZbQsNC7SfVJVWpTTXaXnBxSkrartu477577AWo+eRyQ5iSkmx+Hm35M2b8qPz3339X6TlzfrOC1klGRvrkyZOc+RZq29Kqks7855//Z3LyTtv3BpAOlx/WI2lragwgudwQjh49SkHSpUsnewEKdjXWEBYWFuh8kZi4yVnaQMw0wvDwhdXVdBIiu/IL8nzhEbGwsvKIM3gCC68YQrVD33nX7XqLhIQstjLvvucuU//YUtsKribtK678u3I2brzwxs0YwkCRyw3hhAnj9Qe9+pore/T4evz4sR9//KEJy/Xr19tPdUhVanOyveDihCFsBQWBIYyJiX7jzdcMasVQ/kMPP2Dl5OXlhoaGWIc33nS9TnjssUetnLKyMssQqiXOZN5zr+9n+YYbr9u/f7/tqwNF8fFr9Z/w1NNP2gsCRBhC5E411hBq10Gdr9U+yspKnKUNJ35drK4Tu3oF26Igfx05Uh4WvkCxkZGR4gybgMMrhlDS+0Nvka97dDeHe/bs1uHNt9yofydMHG8y49fF6/C666/xHwiqZiHTCXP48GErU7IMocY4qTQpKcm/1N8Qbt2aqBM0DM//BCONylPRrl11j37ZuXOHStW96Z/pNISJiQk6LTc399xJyE8uN4R33X2H/qBhfl2CAwb0V06Hju2tHGnv3j01YbbdyikqKloetdzUp1WUlpZ67uzaYZ+SlsCyMg8dKrJdxIwAlPy3hLYZQhOlVgCfPHnSfMR/aOvx48dMZmlZqZWJ6lEQGEJ/tf30E+VP+f47W76lV179t06YN3+uf6ZlCHNzc0yOWuWefOpx5YwYOdz/TEm/wAqw1FRfnO/cudM/jK2Y1OwAK9NS1i7fAH6FutImmPUtSustoHR+/rlhI+YnV07VypH0RcrUA+ifaaRfXfO9x44dMzk5OTnTpk3V/T/00APKz8m58P9qtykIDKH5yyYkJtgLapSX5xt0Kvlnnjhx3PeRhC1K66dV6fT0NP8T0CVXowyh1T24JWGDs7RRlJeXLV0WpktFxyyvrKyw3xbypA4cKAgLX6ioWPd7nDNmAhEPGcLFixfpLfJom4fN4W+//arDr7p/qX/ffOt1kzl6jO9N8/4H71mfmjFzhvyhqbLIAQ4eMsiqXhtDGBEZceNNN5gTnn7mydy8s67MGEJVj577xzOmVA3kcXHndrNZv/530xZueOmlF6zPStu3b3v4kQet0meefTozM9MU2QyhGZT1wIP3aT6P9XHkL5cbwmuuvUp/QXW22AtqVVx86K233rCC4b7770lI8FV0FiyYb2WKN988G8ZGx44fu+lmX2RqsquV2advb+V0//orpY8cOWL1Roorr7p84qQJ5jSbIbz//nt1qJg0h4cOHTIfsZpLf5790/U3XGtdauDAAQ2p2HlcGELJaQgl8zvsHASxdq2v5+2111/5olNHJdq0ecTkz58/76baH2HxTe9eVoueWjHefe9tk3/5FZctXLhAj4/SGTWzxHv27KH0+Anjar/hzHPP+X6uY2PPrjIv9/jgQ/dbV379jVetn1mZxrf+86ZVpNfEb3N+Vf7AQQOsTNGv/7e11w4YBbQhVMfyq6+9Yv3/v+uuO1avjrVKy8pK3333bDyIW2+7JSIy3PqgcvSbuWzZUo3XMCe8+uq/ba0D6BKqUYawuboHDSUlh5YtDzcXTNy6qegQ1S2PSo2P+/blamtK09ygKaZVRyucAROIeMgQ6kVufuLNG13dL0qvjlutF4B+/Y8fP65MVTWUqRqP+YjxkLfdfuvk7ybN+mmmBjvpcOy4MabUGEJ9vE+f3hrpp7FSOnz2uWeMYzSGUKUfffSBSh959CEd3n7HbaYOnZmVaV45Xbp0Vql5gT308IOmmXn//gJTvf78809Val5g6kcyXZT+hnDRooVK33LrTbt37zZ3hZxyuSH8+JOPTKiMGzc2JdU+c/306T/+9fw/a/7i76vG2a/ft3+//G+qfar6kpqaohYKFYlx48cuWrzI9tlevXz13b59e5tDVbbMwOnNmzfp8NOaGvzLL78YERH+888/aZCeDlev9rVZNMoQ6uNK33rbzRMnTvjp55+eePIxHTq7d5BNAWEI9TNl+lIs9f22j/Jb1BAqYpXTvkO7c+fVyBhCBb8eFjVqDB8+TJnR0auUqbEeY8aM/uWX2c8+97QOLRtmBoboF1IBOXToEP0Cm8m6DTGEBQW+32H9zus/WY+eaT3557/+YX7hzRT01157RS8RNc2ovU9npqWnrV27pkvXziq6487b9OsdFxdnXTxQFLiGUHU107380ssv6H++afBVU5f6k1WqEQ0vvfyicp599mmV9unzjXmJb9jgG5xvDKHmjOgPN2jQQIXT7Xfcqhy9wW3fgi6VGm4IDzRf96CFlqXZvPl3c1mA0LAFaWk7nXESuHjIEEpPPvWEft8jIyP0YtCPvn761X78Uc1rXpMG5QmNSbP64ozH04BPc7hv3z7VxfXiN/Vg8y6ZNHmiKdXYUfPxDTXzD40hVCXJlKoObWYnmnF9Xbt1UVr/mlK9xh5/vI1y5s7z1ZbUwaL0hx++b0p1ty+8+C/lfP/9FB1ahlBVDV3z2muv3rqV1SDrk8sNYWlp6Rtvvq6/qUGVV1V2VRk1pdEx0cpUAFjnDxo8UDlm3aP65xAmJiaqSCbQVLMUmTpUu4MZ6qkBUWpQsAaCmor+sOFDlW6UIXysJnStfsgDB/YrLFWTNo0s6HwKCEN4PlrOEMbGxppBGfNqfgz9ZQyhost/jL0cmjKtXqCSkpKrr7nqqquvUGArrV5BlVpzwo17FA0xhAMG9FPaatrQU6P2PuVocIcOzdtkxYooU6opAxtrHwHmEDaBZjGE4eFhKrr/gXutEbxmTMRnn3+qtLy60mq60uAIUyrXpxzNXFXaGEIREhpiSlNSUkyOZsOaHHRp1UBDWF1dtWrVUp3ZXN2D/qirUD2EK2uuDx5Ee5CsjluZnp7c5HVrXYu3DOHAgb6pWX379tm1K0uJf7/ykjJnzpyhtDpntLSMEnffc6c5WQZPh2pcVFOihRmDZxa8NobQf4rI22+/pZxp06cqbQzhjJlnOxul+2pq1aqjK/3gQz6rqaZlq3TUqJHK6VZjEf/1vK+Ko/UYrNLpP05TjukVNIbw4YcfNNUm+VvrNFSnXG4IjXYm75THM4vcCvXX7djpW6Vw6LAhOlQfshWEHb/ooBz1G6u0fkMoPfLowyrdsMFXIVaLuNJaw8YqPXy4bN26eF1T36LOE5VqwJvyG24IVedWQg0l6qK07lBVLmUyA6d+BYQhlPvy/wEU7773jvKb3RDa+M/bbzrXbzCG8IknH7dyNBXQ/A6rZm/doZmUq4Y8MydcDSLW+ercu+563+CLhhjCf/7zOaW7fdnVuvILL/oezx+mfq/SHj2/VlpvBM1L1wQE7TNkXQRD2ASaxRD2rvmJ6+83TNe81tX+q7T5oLp2rVJNLlXOlVddocAwhlA/ZZaZlB5t84gyNYjUykGXUA00hOq3MXX3pB2JzlIAqBNvGUK1IuvHXZ0tZvLV2LG+wZ/aclDpd95925guvf7NyeZVUSdaeEAnmIqI/wSDDh3aKWf8eF/1whjCn36aZZXe/8B9yjGGUL1ASvsvivBjzcycT9p+rLSpxMetOTfWyAxe1XwGpY0htNCoGOs0VKcCwhBa0pBmU+c2U1t71gz7dPLKKy+r9IKGcNKkiSpVPUk1rTvuvF1Buy9/nymaNWum2jvMxx97/FFT9WmsIVSDiPPeDFbXOqpTAWEIW20OobXKqIJfa3HVaQyMIdRUbStHG706A8+glg513ynxpJ+BlMzM7YYYQv9Z3P6YWQPyot/262uWTjW88cZrFTULTmAIm0CzGMJONZNL/du8dmXvUo56jJXW30vp/gP6WaVagsj87bSkljGEama1SiXN7VfmwkUL/DPRpVJDDKG6BEND5+u05VHhR49WOk8AgDrxliHUK1w1YK3h0bu3rx1xU81MKklNyFoz3QzjtPZ/k9PToUaBOhuqjYwhNJMTjMxcr9m/zFa6fkOoRm6llyyJtErVqKmcXt/0VFrGT+lff/3FKlWVRTnt2n+utDGE6smMjo42g1S1sI11JnLKzYZw27ZtqgR36vyFf6YZ2qSaq9JmUJPmCvqfYOmChlBDT9XmrT6TLQlbdJrGppp8fVD5qietWrXS5IwYMUwn1G0IH/AZQmuPcm0Mbb5Uj0ZFRYUeBPUj+S/MixoiDKHkHDJaj5yGUFGn2FMEKg7PnVcrE/MavWz9hlsbC501hDWtLdoF1PpIm8d8zSLGEL7875eU9l8JrE5lZGRodKuZb2asCIawCTSLITTD6f0bSfXnU84DD9yntFmA7ZNPPrJKt2/3/dBpOIbGA1tDRjXqwZSaqSVWPKBLroYYwrXxvi0iREFBnrMUAM6Htwyh9Pobr+n3/a6771RDoGbumUxVx82qLapYqPfDOln7Iytfmy+bw5KSYvXg6ZVvXlrGEFp7A2jXOPM6ycryTUGs3xAOGTJYaRk/U1PRItdaukY5pnb+3ZTJSmtlUTN2RRMeTI18wUJfO6X/ojJa6kbpG268XvMbrS9CNrnZEGopfBkz/RGtJWG0zYmpW6vDQYfaU0RpmUMN7zQnqPap1WLMpCmrs067Ppy9okNv/ce3QqlaE2q+ZaHJTE72Vfe1gqI5VEi/WNMWXqchfP4F3xRW01ohDR58diUbE70aeq20lpMxpWpJ0WOi8XXW84XqFIZQukhDKL3zzn/8v1dTB034yfvpUbr+Bt9SSeoMN6Wmw1wYQ2iWM33q6Seqqnx7rsTH+4aYCmMAtB2R0v6LnaqnXZNs1emk2/7qq25qXrHMQ48e3XWyNoxRet26dUproIf1wcBS4BrC33/3/Z9Xt21BgW8rEQ0E1dgf5egPp0MzJ1CtYNYcVDOoxyxfZBlCjZ83pVqTVodqRLbtOIUulS5oCDVG1LjBTZvWOUsBoB48ZwhNG6F4z69CI6NlMuXBzp165owWYzRj6jRfS52KZmrKl7VjSo0h1JqKjz/RRp08ZvUCyx/WbwhLSkvuvc+3+rm2wdBnTeuyajbmTFVlTEO16usqVWeg0qqvnzrlq2Hbtp3QJhk61KJq5+vJRG42hJK1Uqhsv/7cZhcKBZ5WdDQndOzomzR45113yAeaP7dKzXhj1XhMG7a6I/r3PzcUyl+LQxbrBIWrukpMxVdSXdmMW9aiSqo9a2UOs7F4nYZQU2HNHWqxXE1eVc+JMbEm5DQ0VHUsHWrel5ZwMOGqsVtnvx6dRxhC6eINoWr5uknla43ofv36ml0lrF4gLRBtrq/fT43gUHCa58sYQnXumd9tPQsqVSuh2SXIGEL1OppRo48/8ZgaQeQbldYGP2YdprZtP9ahvm74iGGmSVF9j+ap1LpK5rL60pkzZ1i3GigKCENowxrq2fZT399F05j1W6qR8EprBNDBg4WmVOt1KUeOUaX6zTRpbR2pImsOoRaTUxhoTL65suUP0SVX/YYwIzPVuEHtD1FRcdh5AgDUg+cMYVpampmpEhK62MrUm8BkOl/e2vDttddfNS8G7Wg0Zuxoq99D277pI7v37Da9jqqUaK1zaz66VqlRaVTUcutS8orKsZYwVdfQF190sKojQ4YO9p/LrpUnNZvRjAjVgBYthGONiVJlRdex1r7TLAg1gipHe5RbH0f+crkhlDSpVY0RJszk3FS33lY7YU9SpVnTlkx7hNACM1opwSpVs4VZ59Pals0mtS/85z9vKkIUk/75MnJm6LK+UVu3hYQs1jmzZ/+sIi2bpLT/uv+qhN1e04mte9NwU3NBq/am7drerN0pUQZ11KgRjCC9oFxuCLUPu/7EmtFny9cCG8o3q9H6S71tytcyj7Z8S9oxRSfE+m0KJ+l/gvnttars9WjHjiSd2b27bxdNfyUn7zTTboXaNYb+9bd0ypTvzIJJarlLTkk2Kx4ZQyhpUEabmv2Enn76ST1W+l3VVyieTak6ALt27Wx+h6+48nI1cxQW+na3l/RYaTbazbf4WlWE9p+wVhmVtH7vvffdrXyzvmVgyeWGUNtOmpjxx2rh1S/PyJEjzI+V0I+YtqG3PqsWNO22ahqthJrDrNWAjCHUG1ljfEy7gN7LGrFv1mRGblA9hjAnJ1vLP6o0InJxaekh5wkAUD+eM4TIg3K/IUQelMsNYbDKZgiRUy43hC0kyxDaC5BrVKchrKqq2J6UYNxgaNj8oqIDzugCgAuCIUTBLwwhcqEwhJdEGMILCkOI3CmnIczPz122LEyZQrsO6tAZWgDQEDCEKPhlDOHizesLCnJbB7MPEoYQ1SPLEDrjp+VY93schhBDWL+MIVSoOOOn5cAQogvKGMKtWzcnJSWujY9ZWmsFRezqFcXFB51VRABoIBhCFPwyhnBczZCS1iE6Zrn+xRCiemQZQmf8tBwxsVH618uGMCExQcs1aQagvQDVyhhCEyqtxiU3hCdOHFdgbNp0djMq5EIZQxgWvsA/csLCF2ZlpTkrhwDQKDCEKPiFIUQuFIYQuVPeNITI/TqPIVyAIQS4eDCEKPjFkFHkQjFkFLlT3hwyitwva8jojh1bGTIK0LxgCFHwi0VlkAvFojLInfLmojLI/WJRGYCWA0OIgl8YQuRCYQiRO4UhRO6U0xAKtp0AaBYwhCj4hSFELhSGELlTGELkTtVpCA1sTA9wkWAIUfALQ4hcKAwhcqcwhMidqscQiozMVJWKZcvDKyoOO08AgHrwiiE8erQqMzPdRnZ2lv28M2cWLp4fHhFiz0WBLDcbwuPHj/vHZHn5YfsZKEjlckNYXFKsgDx58qSVU1CQv6vmN3P/gQLnz+mhQ0WlpSXO/H35+/SRPXt2Wzm5uTnWNZEL5XJDmJOz1z/AsnZlKrPwYGFmFntLBrnqN4QiaUei8YSbNq1zlgJAPXjFEKanp37c9j0bnbt2sJ935sywEYPGjh9lz0WBLDcbwvz8fbaw/HXOz/XXiiZPmRC5JNyeiwJNLjeEEZFhisaSkhIr57vvJ37RuZ0S06ZPcf6cLg5ZELVimTN/XM3Pac9vvvLPHDV6mLZ9s66MXCWXG8J+A3r7x1K7Dm2VOfvXnz5r95H9VBRcuqAhFGvjY40nLCjIc5YCwPnwiiG0tGx5pF4hRUUH7QVnzpiWbJvKy8vVu2jPVXtk4YE///zTnqtm9WINXj9mz/3rxfXtR6vZFrn15H5DuCp6hdIHDxaGhC7U4YKFc/3PycvL9T/s0q3D1GlT/HNKSoqrquqIUuRmBa4htCSbN3L0MP8coyk/TOrY6XP/nJozhypx+vQfS5dF6MrLli/xPwG5R+43hIOG9LNlOg3hvn15/ocoCNQQQ1hWVhIaOl+nLY8KP3q00nkCANQJhvDM6LEjBg76dujwgcovKysdMLDPiJFDlH/ixImJk8aaNsily3yfCgldpHx9ts+3PXXY4YtPTfU9OWWn8jUOqldtK/jEyeOMLZwwaey3/b8ZOWqo+dL09LRuX31xto18zLA6rSNqdgWKITSa8v2kdh0+Uf+J6kazf5lV2wr+SezqaJV+3bOryfm8/cc61LDn7j26mJwhQwccPsyI04CRNw2hpKa0Tz//UOf4n4Dco0A3hHFrYvV2VvR+8un7CxbNU05O7l4dRsesVHr79q1Km/aIHTuTlN68ZeO5CyEXqyGGUJh9gIVGkDpLAaBOMIQ+Q6icRYvnazbCqVOnLEMYHhGqfFlB5U/5fqLSxhCOGjNctfOEhM1paal9+vqcoQyhPvjV111GjBpSXFycnpHW4YvP5sz9RSfLEOqEefN/00VOnjzxbb9eur46c/L25Y4YNXR70jbrNlDLKbAM4dr4OOVonkxqWoqiZf2GdZrHNXX6lLaffVBZWbl7T/YXnT8fPWZ4VpZv5sz0GT8oxsrKylTjUSV77rxfresglysgDOH8BXOUMKghrFkMoeYi6sq/zZntfwJyj9xvCHv37WHNITRvc8sQ7t6dreiaMXOaiiKX+GJ4zdrVaoP4snvn76ZM0An6kdRvqZkYIrvY9rMP6xwEhFyoBhrC6uqqVauW6kztTKgOQ+cJF0NJyaHErZtW1lwfPIgWs10dtzI9PbmiotwZHgENhtBnCHv07GYdWoZQbZDf9PnaZGogqDGEWgJEjY4//TzD5G/Y8LsxhBkZaUosj1pqXlG65tc111RlXV2C5mRpyLABqlGpq0dLLFiZqKUVWIZww8b1yjGrd0h7c/YoosZNGK3M/Qf2K8c2ZLSiokInyDeqz/CHqZOtfORyBYQhHDpsoCyfoUvXDhdjCNWQYa6ji6gD50BNMCMXyv2GUJFpMb9mgL1lCNX8qnd0ZVWlObl7j65qPvOd8MusTl3ayxlqzM4P075r37Gtvktv+ToDGLlTDTSE4kBhgam+b0nY4CxtGjIAmzf/7nQI4E1CwxaoL9oZJ4ELhtBnCPt+28s6tAyh3ODwkYNNpnygMYTlR8prEgtNvqygMYSJiVuUGDior1V50nBTnSBDqJqQOVnS96oqr9eSTu725RfYwtZRYBlCMw5ZnX65eTndvuqkqrPCSaFYpyH85beflK8qzuTvJuhMDGEAKSAMYTMOGbUMoX5IDxUf8i9FrpL7DWE9Q0Z/nDHVDKc3UiNs/wF9lEhK2qZ4VtuZ7KLGX+hkDcFQV+GKlcutk5HL1XBDKNbGx+jk5uokVMegdrMwF1QPYdGhOtahQF6QRmzt25cbv261sYXrfl9ddbTCGTCBCIbwvIZw/ITRHTt9ZgaTpNQYP9VjTp8+rUytRGpODg1bZAyhJhAqoQ5Dk79/f4HOVMJmCLU6iFZmV2Jffp5eWralQVALKYAMobpN1F4wbISvJWLGrGmdu7Y/dtw30XTlqiinIdT4ZGUqpJVWy7cq6xjCAJLXDKE1ZBS5XAFtCE3c6hWstBYCUBxqxofSx08c1ztXb+Sve3TVod77ZkKH1of7y4WQi9UoQ1jYfJ2E5eVlS5eF6VLRMcsrKyvst4U8qQMHCsLCF9Z4wjhnzAQiGMLzGsK09FQ1Jfbo9aVqPIMG97PmEJppCf0H9lF+r97drUVlNCdQVXnNPFQPj4ajzPrpR2X6G0JZRKX1kQ0bfw8LD9EHNUGx9mtRC8r9hlBRYTpPFHJdunU0o+kWLpqnaYGaAKPhoN2/9q0cYwxh3369NA5qydIItVaoDqQli7RY0dRp333WjiGjgSQMIXKnAtoQamU4Ndpq0IQCePTY4fpFNdOtpQkTx+jwl19/UlpNbG0//cCaFYICQo0yhKK5Ognj1/m2sohdvUKrRdjvCXlYR46Uh4UvUGxkZKQ4wybg8Jwh3LRpg2owGo9n5WgGwsxZ063Dn2fPtFbmyN69y6ymoD2XVTdSf6DJ37xlkzLVq6NVYSxDWF19VB+sHRO1UG2TytTeXNN+/P7spWuGjGoLL3OOJhzWuXEFana52RAqtKxhxmPGjVi56lwDZHV19cxZ05SvFu7169cpoe0llK+wHDtupA6rqioVgeazmpiqHsWIyFD/iyM3y+WGUM0Qiiu98KwcNWNp/eRzZ2hDwh+/15Qt/xyj8IgQtYX555zvTORCudwQag7/7F9n2TJl8MaMG2nSamVTk4SiV3tgalyodY6WglOmVn1TWhvZK70qOsoqRe5XYw2h1UmYmLjJWdpA8vNzdYXw8IV6I9tvCHle+QV5vvCIWFhZecQZPIGF5wxhw3WgcL+qNWZnCDUxyvitjotROiU12axeLZntKPT68fsccp3cbAiRZ+VyQ4g8K5cbQuRZNdYQijVrovWR0LD5TV4TUpPEdIX09HMtCwj5a3XcKkVIZlaaM3gCCwzheaVpgZ26tBPDRw6R69OoUS0to/zf18d/8ukHGkpq1jrT2mX2TyKXCUOIXCgMIXKnMITInWqCIczb5wtmkZLSlArA0epKRaZ2Gjh2jO5BVLdycvYowNbGxzrjJ7DAENYnjRBQf6BG8Vl7ABiVlJZo8En8ujXaUMs/H7lTGELkQmEIkTuFIUTuVBMMoYhaEalPRS4JOXq00llaP0WHCvVZXcF+KwjVSpN3FCRLlmhEoT1+AgsMIQp+YQiRC4UhRO4UhhC5U00zhFm70vUpkZ2d4SytHzOBcM1a33QhhOqUFoxUkGjtImf8BBYYQhT8whAiFwpDiNwpDCFyp5pmCNUxGBG5WB9cuWqps7R+8mqeBW06Z78VhPxkWhyc8RNYBLwh/N+9uqquf5rlOtH59crMHxQkK1J2OOOnhcjJ8RnC9RvW2m8FoVppBXMFSWjofGf8tBwbN/pqVLm5e+x3g1CtFB4KEoWKM35aDj0I+lKW9Uf1SK9UBYler874qZ+dydtMlV09fs7SesAQooYIQ+gKLh/QS3X9kirf9vEI1anHJ49VkGzIznTGTwthxpnErVllvxWEaqVtJBUkmtnijJ+WIyFxo740a1eG/W4QqpXCQ0GiUHHGT8uhB0FfqofCfjcI1Uqv1CaYOnHkyGHTBa2dCZ2l9YAhRA0RhtAVPPWdr64ft+vszrMI2XTi1Kn/17f7f/XscvDwRW1N2ygOl5fq1yEsfCFbTaLzqWB/voJkddxKZ/y0HOkZKfrSLVs22O8GoVopPBQkChVn/LQcehD0pXoo7HeDUI30MtUrVUGi16szfi7IlgRfVIvi4oPO0vOBIUQNEYbQFQxYFi5D2CVkvv3vg1CNlqTsUIQ8OnGUM3halKioCP1AaDdL+w0hVKPNm9crQpKTtzuDp+VQZUhfql10mayF6pQCQ+HR2HrzxaMHQV+qh8J+QwjVSC9TRYherM7gaQglJUXaPcIXY1vWO0vPB4YQNUQYQleQWpCnaYT/t89XuaUl9j8R8rz+OH26zaTRMoRT1rb2FjHa9Ug/ELGrV9jvCaEzZyoqjmhRskWL55aWFTuDp0WJjlmuyMzITLPfE0JnzigwFB4KEmfktCh6EPQ46KHQo2G/J4TOnNHLVJHZtO0EDfHrYnUFxVh5g/sYm2YIp/847Y03XxNLli6xlwWIomOidf8jR42wF6C6hCF0C5/Nm60a/3M/TDzOfHT0Vw1dtVyxcdOw/uWVR5yR06JUVh6JXOJb2Uwjr+y3hbwtdcLExEQpNrY0pq26udi3L0dfrRk1hw+X2e8MeVsKCTPVSkHijJyWRo+DvlqPBt3XyCYz1l2vVL1YnZHTQPbv32cq7olbNzlL66QJhlCbENxz711/u+y/xauv/dteHCD6bc5vuv+PP/7QXoDqEobQLRwoLb5xWD/V+7W7QMWxY/Y/FPKqRseuVFT8n2+6xaQnO8OmFTDvEpGZRW8MOqsTJ06sWRutqFi6LKyystwZNq2ABk3pBiIiF5UysALVSsGgkFBgNGpMXTOix0EPhW5AD4geE/v9Ia9KL1DzJtUr1Rk2jcIsS7M4ZF4DOwmbYAg3btwgK/XGm6/ffsetl/39f/LzA3JaLIawUcIQuogdeXuvGtRbtf8bh/Wft3ULu1B4XJty9jw/bbLi4b96dZ29aZ0zYFqNjMxU80uxNj62pLTYfqPIS/rzz9N7c3abfmP9W1xS5AyY1kEbc2m1Pd2GJtXs2Lnt2LFq+70iL0kBoDAwM6wUGAoPZ8y0DnoorAdED4seGfu9Ii9JL029Os07VC9TZ8A0lsZ2EjbBEPbs1UNWavLkSZ06f6HEd99N9i/9vN1nGoq5Z8/u3n2+ufmWGx96+IERI4cfP37clM6aNVOlYWGhCxbMf7TNwzfceF2HDu1yc3NMaWpqqkr79PkmJiZapQ88eL/JP3ToUPevv3rooQcuv+Ky/7z91rLly86en+Y7/7333/HfzUWjQJWp6yutzsyZM2e88uq/dZ9tHnvk6x7di4sPmdMwhI0ShtBdZB7If3LyGHkAcVn/XvIDGi44IjoKPMXbs2fcNnKQCYOrB/Vuzc3oz4c2TTKLNIjlURHaSSk1dSd4iuSUpLg10aFhC0wYxMRGlZW13pq3dVJdXbVt22ZzP0LzcxK3bnbeOQQ3+qObqVkGhYQCwxktrYkeDT0g5n70yOjB0ePjvHMIbvSi1OvShIFeoE3Ye/B8NKqTsLGG8OTJk7fcepOsVFJSUkjoYiWefOpx/xPuvudOZb7++qtygy++9LwZWfrZZ21N6bf9+ppS/fvKqy9ff8O1Stx55+2yfCo1fY+PPPLQNddepcQDD96nzAMHDtx9t++aGqf60ssvmgtOmjRRRfKBd951uw7j489uiXzs2LHrr/ddMy0tVYddunZWWncii9imzSNKy6Aad4ohbJQwhG7kl02/PzR+hPED4FluGPrtoKjIwktd57bQJkjbkxJMyzd4mVXRy3bvbr39MC/IwYP7129YY7qGwLMoABQGCgZnhFwq9JjoYXHeKngKvTT16tQL1BkhTcbqJNzYgNFDjTWE6ruTj7r9jtvU+VZaWqouOx2mpp5bR8AYwhdefL6qZvfsTZs2mXO2bk3UoTGEV19zpflIeXn544+3Uc7gIYN0aAyhGD9+nHXBrjWm7r333pEX1eG6dfEap3rFlX/fl79Ph4MHD1Rpjx5fm5OXRy3X4XPPPaO0zOGgwQPfefftoqIiHco9PvrowyrVf4IOMYSNkokoZ/wEFsFmCA3ZhftXZ6QMX7l0SNQS8BQRSVsT9jZbU2KzU1hYsDcne8eOreAptKR+QUHuJe8VPB9VRyt0e5mZqc47h+BGf3T96RUAzqhwA3pkdHt6fJx3DsGNXpR6XTpDolkwy42K/IIL7HHfWEPYqVNH+aiePc8aMA3g1OGQIYOtE4whXLEiysrRkE6fx5vg83jGEHbu0skqnTtvjnKeefYppY0hvOuuO6xS7c2oYaXKTEz0+UkjTV9Uzk8/z1I6PT1d6Vtvu9mMGu3Ysb0OZ8ycYZ1sVFJSsn79enU5qjQkZLFyMISNEoYQAAAAACBgUENDaOh81eCXLw+vf8ZsowyhJmdfd/018lGfff7p+PFjxVv/eVOHGsypDkNzjjGEmZmZ1qf69++nHE0pVNoYwgkTxlul6kJUzh133Ka0MYRtHnvUKj18+LByRJnfktG9e3+jnKFDh5jD5/7xrA7Xrl1TXV2t21PnoeyfKZIJNJbVHwxhE4QhBAAAAAAIJNLSdppK/I4dic5Si0YZwojICJu5sli//ndzjjGEZoCo0ZdfdVPOoEEDlDaG0AwQNdJ+gMq5/4F7lXYaQg371ABRZfqvZaoORuWMHTfGHM6cOUOHGjWqbkklPmn7scnfvXv3lVddrgGr337bNyYmJj097b3339UJGMImCEMIAAAAABBIaPEkM0lV+9Tn55934GijDOHHn3wkE6XuwY1+MgM4u3f/0pxjDOHwEcPMoRzdXXffoZxFixbq0BjCx594zNqKU8uHKuejGmPmNITSM888pcyff/7JHOqCZiGZ2NgYk6P+QPUKqpfym969lG+NVp0/f54OteqpOZQ0MBVD2DRhCAEAAAAAAgytoiQ3qHp8aNj8oqIDzhNEww2hFoBRh5tM1Jo1cf75IaEhyrzxpuvN6p3GEF53/bWaWLhs2VKzoOhtt99SUVGhUmMIr7nmqvc/eHflyhXGwgmz0EudhtBcX2NBtWXF6tWxb77l859PP/OUZSmlT9r6nKqWP9UXmbVnpNVxq5WpFUpjYmNkXNVPyJDRJgtDCAAAAAAQeOzdu8tazrS0rNh5QsMN4bx5c+WgtIWD/6Z/UmVlpVYNVdHSZUt1aAzhjBk/mtmGPp92y01yeuZkYwj79esrR2cNN7UGf9ZpCKXJ3036++V/s85/9rln9u3zLTFqKapmsKjQfEUrU9MaP/zwfetTzzz7tOnhxBA2QRhCAAAAAICAJD0jxdTmtcCMc13ThhtCTclTP5vZ38+mnTt3qiinZn95YwiVc/DgwfCI8DVr11RUHLHONIZw5MgR6sfTBhKhoSE5OWd3pZeOHDmi6yQlbbdyLBUWFkYuiZw69Qf/2YmWdDUzftVaTsbS9u3btYe+uhbVo7gre5fOMXse6vaUzsjMsJ2P6hSGEAAAAAAgUElKSjQVerF12+bKyiNWUcMNYQNlGUJ7QY0sQ2gvQO4WhhAAAAAAIIBJSU0KCZ1nqvVLlob4NkLcm11cXIQhRA0RhhAAAAAAILApLS2OW7PK6io0REQual5DOH36NO1PqAGZ9oIaxcWtVunvtXtUoEARhhAAAAAAIBjYvTsrJjbKMoTRMb50MxpCFJTCEAIAAAAABBVaYCYzKy05eTuGEF1QGEIAAAAAgCCk2ecQoqAUhhAAAAAAIAjBEKKGCEMIAAAAABCEYAhRQ4QhBAAAAAAIQjCEqCHCEAIAAAAABCEYQtQQYQgBAAAAAIKQhhvCoqKDH7d9z58fZ0xVfpduHaZOn2I/GwWXMIQAAAAAAEFIYw3h6LEjIiLDDNu2JSofQ+gFYQgBAAAAAIKQxhrCZcsjbfn+hnDnzqQJk8aOHD1sztxfKisrlLMqesWo0cOOHz+udEzsKhVVVVUqvTouRunKmjRyvzCEAAAAAABBSDMawq1bE3TCuAmjQ8MWderSru+3vU6dOpW4dYsyU1OTdcKgIf2U3rZ9q9JDhw/s26/XX6+E3CsMIQAAAABAENJYQ+jPruws5VuGcNDgfr16dz99+rTSxgcmJGw+dqz6088/DAldePRoVdvPPujXv/fc+b8dP35MmYsWz//rNyD3CkMIAAAAABCENNYQ+s8hLC0tUb5lCNt3bDtt+vfm5LKyUp0cuSRM6THjRgwfMXh70rbOXdtHx6zsP7BPamqKSrN2ZZ67OnK3MIQAAAAAAEFIYw1hPUNGv+zeecy4kSYzb1+uTpb9U1r/ft7+Y80q/GHqd/sP7P/k0/fnL5jTuUt705eIAkIYQgAAAACAIKQZDeFvc2drUOj27VurqqomT5mgQaH6iPXBLzp/vn79Oh326NXti87tfpzxw18vg1wtDCEAAAAAQBDSjIbw2LFjY8ePMtMLO3zx6caN661z+nzbUx2D5eXlSv/62886YUvCJqsUuV8YQgAAAACAIKThhrCBkm/MzEzX+qL2AhTIwhACAAAAAAQhzW4IUVAKQwgAAAAAEIRgCFFDhCEEAAAAAAhCMISoIcIQAgAAAAAEIRhC1BBhCAEAAAAAghAMIWqIMIQAAAAAAEFIQUGeKvpxa1bZHQBCtdKasQqSkNB5zvgJLDCEAAAAAAB/obT0kOr6kUtC7CYAoVodPlymIFkeFeGMn8ACQwgAAAAAYCcicrGq+6r0230AQjXKyEhVhGzctM4ZPIEFhhAAAAAAwE5C4kZV9xMSNtp9AEJnzpw+fXrpsjBFSG7eHmfwBBYYQgAAAAAAOxo1unjx3IWL5hw6VGR3A8jzSk5JkhtcsSLSGTkBB4YQAAAAAKAOduzYqkp/ROSi8vLDdkOAPKy9e7MVGIsWz9m/f58zbAIODCEAAAAAQB1UV1etjY9R1T8sfEH27iy7LUDe04kTJ7ZtTzC7TaSnJztjJhDBEAIAAAAA1M3Ro5UbNsYbA7BsefiOndsKC/cfOnQQvEZeXk5C4iY1DSgSFofMzcxMdUZLgIIhBAAAAACoj7052WYFEYC4NdFFRYXOIAlcMIQAAAAAABcmPz83KSkxdvVK8CDx62JTUpKKi4ucgRHoYAgBAAAAAAA8CoYQAAAAAADAo2AIAQAAAAAAPAqGEAAAAAAAwKNgCAEAAAAAADwKhhAAAAAAAMCjYAgBAAAAAAA8CoYQAAAAAADAo2AIAQAAAAAAPAqGEAAAAAAAwKNgCAEAAAAAADwKhhAAAAAAAMCjYAgBAAAAAAA8CoYQAAAAAADAo2AIAQDg/7dfByQAAAAAgv6/bkiCJwQApoQQAABgSggBAACmhBAAAGBKCAEAAKaEEAAAYEoIAQAApoQQAABgSggBAACmhBAAAGBKCAEAAKaEEAAAYEoIAQAApoQQAABgSggBAACmhBAAAGBKCAEAAKaEEAAAYEoIAQAApoQQAABgSggBAACmhBAAAGBKCAEAAKaEEAAAYEoIAQAApoQQAABgSggBAACmhBAAAGBKCAEAAKaEEAAAYEoIAQAApoQQAABgSggBAACmhBAAAGBKCAEAAKaEEAAAYEoIAQAApoQQAABgSggBAACmhBAAAGBKCAEAAKaEEAAAYEoIAQAApoQQAABgSggBAACmhBAAAGBKCAEAAKaEEAAAYEoIAQAApoQQAABgSggBAACmhBAAAGBKCAEAAKaEEAAAYEoIAQAApoQQAABgSggBAACmhBAAAGBKCAEAAKaEEAAAYEoIAQAApoQQAABgSggBAACmhBAAAGBKCAEAAKaEEAAAYEoIAQAApoQQAABgSggBAACmhBAAAGBKCAEAAKaEEAAAYEoIAQAApoQQAABgSggBAACmhBAAAGBKCAEAAKaEEAAAYEoIAQAApoQQAABgSggBAACmhBAAAGBKCAEAAKaEEAAAYEoIAQAApoQQAABgSggBAACmhBAAAGBKCAEAAKaEEAAAYEoIAQAApoQQAABgSggBAACmhBAAAGBKCAEAAKaEEAAAYEoIAQAApoQQAABgSggBAACmhBAAAGBKCAEAAKaEEAAAYEoIAQAApoQQAABgSggBAACmhBAAAGBKCAEAAKaEEAAAYEoIAQAApoQQAABgSggBAACmhBAAAGBKCAEAAKaEEAAAYEoIAQAApoQQAABgSggBAACmhBAAAGBKCAEAAKaEEAAAYEoIAQAApoQQAABgSggBAACmhBAAAGBKCAEAAKaEEAAAYEoIAQAApoQQAABgSggBAACmhBAAAGBKCAEAAKaEEAAAYEoIAQAApoQQAABgSggBAACmhBAAAGBKCAEAAKaEEAAAYEoIAQAApoQQAABgSggBAACmhBAAAGBKCAEAAKaEEAAAYEoIAQAApoQQAABgSggBAACmhBAAAGAqcX/i7gEsrCIAAAAASUVORK5CYII=', '[{"type":"trigger/webhook","label":"Webhook","description":"Starts when a request arrives at its address","category":"Triggers","input":{"type":"object","properties":{"auth":{"default":"api-key","title":"Authentication","description":"How a sender proves who it is","templates":"none","type":"string","enum":["api-key","none","github","stripe","slack","linear","vercel","sentry","standard-webhooks","token","jwt"],"labels":{"api-key":"Runnel API key","none":"None: anyone with the address","github":"GitHub signature","stripe":"Stripe signature","slack":"Slack signature","linear":"Linear signature","vercel":"Vercel signature","sentry":"Sentry signature","standard-webhooks":"Standard Webhooks (Svix, Clerk, Resend)","token":"Token in a header","jwt":"JWT, checked against a JWKS"},"needsSecret":["github","stripe","slack","linear","vercel","sentry","standard-webhooks","token"]},"header":{"default":"Authorization","type":"string","pattern":"^[\\w!#$%&''*+.^`|~-]+$","title":"Header","description":"The header that carries the token, with or without \"Bearer\" before it","templates":"none","showWhen":{"auth":["token","jwt"]}},"jwksUrl":{"type":"string","format":"uri","title":"JWKS address","examples":["https://token.actions.githubusercontent.com/.well-known/jwks"],"templates":"none","showWhen":{"auth":["jwt"]}},"issuer":{"type":"string","minLength":1,"title":"Issuer","description":"What the \"iss\" claim must be","templates":"none","showWhen":{"auth":["jwt"]}},"audience":{"type":"string","minLength":1,"title":"Audience","description":"What the \"aud\" claim must be, or include","templates":"none","showWhen":{"auth":["jwt"]}},"respond":{"default":"ack","title":"Respond with","labels":{"ack":"The run''s id, at once","result":"The run''s output","node":"A Respond step"},"templates":"none","type":"string","enum":["ack","result","node"]},"wait":{"default":"30s","showWhen":{"respond":["result","node"]},"templates":"none","type":"string","pattern":"^\\s*(\\d+(?:\\.\\d+)?)\\s*(ms|s|m|h|d)\\s*$","title":"Wait for up to","description":"After this, the sender gets 202 and the run''s id","widget":"duration","examples":["30s"]},"schema":{"title":"Body schema","description":"A body that does not match is refused, and the sender is told which fields are wrong","widget":"schema","group":"Payload","templates":"none","type":"object","propertyNames":{"type":"string"},"additionalProperties":{}},"idHeader":{"title":"Delivery id header","description":"Requests with the same value here start one run. Idempotency-Key always works","examples":["X-Shopify-Event-Id"],"group":"Senders","templates":"none","type":"string","pattern":"^[\\w!#$%&''*+.^`|~-]+$"},"cors":{"title":"Allowed origins","description":"Sites whose pages may call this address from a browser, or * for any","examples":[["https://example.com"]],"widget":"list","group":"Senders","templates":"none","type":"array","items":{"type":"string"}}}},"output":{"type":"object","properties":{"method":{"type":"string"},"headers":{"type":"object","propertyNames":{"type":"string"},"additionalProperties":{"type":"string"}},"query":{"type":"object","propertyNames":{"type":"string"},"additionalProperties":{}},"body":{}},"required":["method","headers","query","body"],"additionalProperties":false},"ports":[""],"effect":false,"connection":{"types":["webhook-secret"],"required":false}},{"type":"data/set","label":"Set value","description":"Builds a value for later steps to use","category":"Data","icon":"<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 24 24\" fill=\"none\" stroke=\"#000\" stroke-width=\"2\" stroke-linecap=\"round\" stroke-linejoin=\"round\"><path d=\"M9 4H8a2 2 0 0 0-2 2v4l-2 2 2 2v4a2 2 0 0 0 2 2h1M15 4h1a2 2 0 0 1 2 2v4l2 2-2 2v4a2 2 0 0 1-2 2h-1\"/></svg>","input":{"type":"object","properties":{"value":{"title":"Value","examples":[{"name":"{{ trigger.name }}"}],"widget":"json"}},"required":["value"]},"output":{},"ports":[""],"effect":false},{"type":"http/request","label":"HTTP request","description":"Calls any URL","category":"HTTP","icon":"<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 24 24\" fill=\"none\" stroke=\"#000\" stroke-width=\"2\"><circle cx=\"12\" cy=\"12\" r=\"9\"/><ellipse cx=\"12\" cy=\"12\" rx=\"4\" ry=\"9\"/><path d=\"M3 12h18\"/></svg>","input":{"type":"object","properties":{"url":{"title":"URL","templates":"parts","type":"string","minLength":1},"method":{"default":"GET","type":"string","enum":["GET","POST","PUT","PATCH","DELETE","HEAD","OPTIONS"],"title":"Method"},"query":{"type":"object","propertyNames":{"type":"string"},"additionalProperties":{},"title":"Query","widget":"key-value"},"headers":{"type":"object","propertyNames":{"type":"string"},"additionalProperties":{},"title":"Headers","widget":"key-value"},"body":{"title":"Body","description":"An object or a list goes as JSON","showWhen":{"method":["POST","PUT","PATCH","DELETE","OPTIONS"]},"widget":"json","templates":"parts"},"bodyType":{"default":"auto","type":"string","enum":["auto","json","form","multipart","raw","file"],"title":"Body type","description":"For files among other fields, use multipart","showWhen":{"method":["POST","PUT","PATCH","DELETE","OPTIONS"]}},"acceptStatuses":{"title":"Accept statuses","description":"Error statuses that do not fail the step","group":"Response","widget":"list","type":"array","items":{"type":"string"}},"responseType":{"default":"auto","type":"string","enum":["auto","json","text","file"],"title":"Read as","description":"Automatic goes by the Content-Type","group":"Response"},"charset":{"type":"string","title":"Charset","description":"For a service that names none, or the wrong one","group":"Response","examples":["windows-1252"]},"followRedirects":{"default":true,"type":"boolean","title":"Follow redirects","group":"Response"}},"required":["url"]},"output":{"type":"object","properties":{"status":{"type":"number"},"headers":{"type":"object","propertyNames":{"type":"string"},"additionalProperties":{"type":"string"}},"body":{}},"required":["status","headers","body"],"additionalProperties":false},"ports":[""],"effect":true,"connection":{"types":["http-bearer","http-basic","http-header","http-query"],"required":false}},{"type":"flow/loop","label":"Loop","description":"Runs its body for each item of a list","category":"Flow","input":{"type":"object","properties":{"items":{"type":"array","items":{},"title":"Items","examples":["{{ trigger.items }}"]},"collect":{"title":"Collect","description":"Evaluated after each pass. The values become the results","templates":"pass"},"concurrency":{"default":1,"title":"Passes at a time","type":"integer","minimum":1,"maximum":100},"batchSize":{"title":"Batch size","description":"When set, loop.item is a list of this many items","type":"integer","minimum":1,"maximum":9007199254740991}},"required":["items"]},"output":{"type":"object","properties":{"results":{"type":"array","items":{}}},"required":["results"],"additionalProperties":false},"ports":["each","done"],"effect":false},{"type":"flow/delay","label":"Delay","description":"Waits for a while, or until a time","category":"Flow","input":{"type":"object","properties":{"for":{"type":"string","pattern":"^\\s*(\\d+(?:\\.\\d+)?)\\s*(ms|s|m|h|d)\\s*$","title":"For","widget":"duration","examples":["30s"]},"until":{"title":"Until","description":"An ISO 8601 time; UTC unless it has an offset","widget":"text","examples":["2030-01-31T09:00:00Z"],"type":["string","number"]}}},"output":{"type":"null"},"ports":[""],"effect":false},{"type":"flow/approval","label":"Approval","description":"Waits until a person approves or rejects","category":"Flow","input":{"type":"object","properties":{"message":{"default":"","title":"Message","widget":"multiline","type":"string"},"timeout":{"type":"string","pattern":"^\\s*(\\d+(?:\\.\\d+)?)\\s*(ms|s|m|h|d)\\s*$","title":"Timeout","description":"Without one, it waits for up to a year","widget":"duration","examples":["30s"]}}},"output":{"type":"object","properties":{"approved":{"type":"boolean"},"comment":{"type":["string","null"]}},"required":["approved","comment"],"additionalProperties":false},"ports":["approved","rejected","timeout"],"effect":false}]', '{"format":1,"name":"Sleeps in a loop","nodes":[{"id":"hook","type":"trigger/webhook","config":{"auth":"none","respond":"ack"}},{"id":"large","type":"data/set","description":"Left out of the shared copy: Value","config":{}},{"id":"tell","type":"http/request","description":"Left out of the shared copy: URL","config":{"method":"POST","body":{"link":"{{ run.links.ask }}"}}},{"id":"each","type":"flow/loop","description":"Left out of the shared copy: Items","config":{"collect":"{{ steps.call.body.item }}"}},{"id":"pause","type":"flow/delay","config":{"for":"{{ loop.item }}"}},{"id":"call","type":"http/request","description":"Left out of the shared copy: Connection, URL","config":{"method":"POST","body":{"item":"{{ loop.item }}"}}},{"id":"ask","type":"flow/approval","description":"Left out of the shared copy: Message","config":{}}],"edges":[{"from":"hook","to":"large"},{"from":"large","to":"tell"},{"from":"tell","to":"each"},{"from":"each","port":"each","to":"pause"},{"from":"pause","to":"call"},{"from":"each","port":"done","to":"ask"}],"output":{"results":"{{ steps.each.results }}","large":"{{ steps.large.length }}","approved":"{{ steps.ask.approved }}","region":"{{ vars.region }}"}}');
INSERT INTO "deliveries" VALUES (1, 'z6mjx635708c815c8e7x3zxk', 'main', '7nfd7s5e2mj62xr81bf79t2h', 'hook', 1797753710395, 'accepted', NULL, NULL, '6x4cf941yje85125c396rm61', '{"method":"POST","head":"{\"query\":\"\",\"headers\":[[\"content-length\",\"15\"],[\"content-type\",\"application/json\"]]}","kept":"row","size":15,"verified":true}', 'eyJzaXplIjozMDAwMDB9');
INSERT INTO "deliveries" VALUES (2, '2tq1w5qpqmkwgrvfsq6k36g3', 'main', '7nfd7s5e2mj62xr81bf79t2h', 'hook', 1797753712891, 'accepted', NULL, NULL, 'cg0k4g858z37egtgnz5tc7f1', '{"method":"POST","head":"{\"query\":\"\",\"headers\":[[\"content-length\",\"10\"],[\"content-type\",\"application/json\"]]}","kept":"row","size":10,"verified":true}', 'eyJzaXplIjoxfQ==');
INSERT INTO "versions" VALUES ('7nfd7s5e2mj62xr81bf79t2h', 1, 'main', 'https://runnel.test', 1797753710365, '{"format":1,"name":"Sleeps in a loop","nodes":[{"id":"hook","type":"trigger/webhook","config":{"auth":"none","respond":"ack"}},{"id":"large","type":"data/set","config":{"value":"{{ \"x\".repeat(trigger.body.size) }}"}},{"id":"tell","type":"http/request","config":{"url":"https://service.test","method":"POST","body":{"link":"{{ run.links.ask }}"}}},{"id":"each","type":"flow/loop","config":{"items":["0s","1d"],"collect":"{{ steps.call.body.item }}"}},{"id":"pause","type":"flow/delay","config":{"for":"{{ loop.item }}"}},{"id":"call","type":"http/request","connection":"service","config":{"url":"https://service.test","method":"POST","body":{"item":"{{ loop.item }}"}}},{"id":"ask","type":"flow/approval","config":{"message":"Go on?"}}],"edges":[{"from":"hook","to":"large"},{"from":"large","to":"tell"},{"from":"tell","to":"each"},{"from":"each","port":"each","to":"pause"},{"from":"pause","to":"call"},{"from":"each","port":"done","to":"ask"}],"output":{"results":"{{ steps.each.results }}","large":"{{ steps.large.length }}","approved":"{{ steps.ask.approved }}","region":"{{ vars.region }}"},"settings":{"limits":{"concurrency":1}}}');
INSERT INTO "workflows" VALUES ('0d3eeadf28b5d49d9611d25f', 'main', 'Example: sort an order by size', NULL, 1, 1, NULL, NULL, 1797753700000, 1797753700000, '{"format":1,"name":"Example: sort an order by size","description":"Needs no keys and no internet. Run it as it is, then with an input such as {\"quantity\": 1}.","nodes":[{"id":"start","type":"trigger/manual","label":"Start","config":{}},{"id":"order","type":"data/set","label":"Price the order","config":{"value":{"item":"{{ trigger.item ?? \"lamp\" }}","total":"{{ (trigger.quantity ?? 3) * 45 }}"}}},{"id":"large","type":"flow/condition","label":"Over 100?","config":{"if":"{{ steps.order.total > 100 }}"}},{"id":"review","type":"data/set","label":"Ask for a review","config":{"value":"The {{ steps.order.item }} order is worth {{ steps.order.total }} and needs a review"}},{"id":"ship","type":"data/set","label":"Ship it","config":{"value":"The {{ steps.order.item }} order ships today"}}],"edges":[{"from":"start","to":"order"},{"from":"order","to":"large"},{"from":"large","port":"true","to":"review"},{"from":"large","port":"false","to":"ship"}],"output":"{{ steps.review ?? steps.ship }}"}');
INSERT INTO "workflows" VALUES ('7nfd7s5e2mj62xr81bf79t2h', 'main', 'Sleeps in a loop', NULL, 1, 1, 1, 1, 1797753710317, 1797753710317, '{"format":1,"name":"Sleeps in a loop","nodes":[{"id":"hook","type":"trigger/webhook","config":{"auth":"none","respond":"ack"}},{"id":"large","type":"data/set","config":{"value":"{{ \"x\".repeat(trigger.body.size) }}"}},{"id":"tell","type":"http/request","config":{"url":"https://service.test","method":"POST","body":{"link":"{{ run.links.ask }}"}}},{"id":"each","type":"flow/loop","config":{"items":["0s","1d"],"collect":"{{ steps.call.body.item }}"}},{"id":"pause","type":"flow/delay","config":{"for":"{{ loop.item }}"}},{"id":"call","type":"http/request","connection":"service","config":{"url":"https://service.test","method":"POST","body":{"item":"{{ loop.item }}"}}},{"id":"ask","type":"flow/approval","config":{"message":"Go on?"}}],"edges":[{"from":"hook","to":"large"},{"from":"large","to":"tell"},{"from":"tell","to":"each"},{"from":"each","port":"each","to":"pause"},{"from":"pause","to":"call"},{"from":"each","port":"done","to":"ask"}],"output":{"results":"{{ steps.each.results }}","large":"{{ steps.large.length }}","approved":"{{ steps.ask.approved }}","region":"{{ vars.region }}"},"settings":{"limits":{"concurrency":1}}}');
INSERT INTO "workflows" VALUES ('prd7a7grjbsgh557cjqf7hyj', 'main', 'Fails', NULL, 1, 1, NULL, NULL, 1797753713021, 1797753713021, '{"format":1,"name":"Fails","nodes":[{"id":"start","type":"trigger/manual","config":{}},{"id":"note","type":"data/code","config":{"code":"console.log(\"before\"); return 1"}},{"id":"stop","type":"flow/fail","config":{"message":"Stopped"}}],"edges":[{"from":"start","to":"note"},{"from":"note","to":"stop"}]}');
INSERT INTO "workflows" VALUES ('vc0kra49wqvcw9mvsgf9tqfe', 'main', 'Keeps a file', NULL, 1, 1, NULL, NULL, 1797753713168, 1797753713168, '{"format":1,"name":"Keeps a file","nodes":[{"id":"start","type":"trigger/manual","config":{}},{"id":"a","type":"files/put","config":{"name":"kept.txt","content":"kept","public":true}}],"edges":[{"from":"start","to":"a"}]}');
