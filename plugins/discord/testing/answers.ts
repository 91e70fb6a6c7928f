const noContent = () => new Response(null, { status: 204 });

export const answers = { 'add-reaction': noContent, 'delete-message': noContent };
