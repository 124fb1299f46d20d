"""Recording a take, and playing one back."""
