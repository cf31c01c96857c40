<?xml version="1.0" encoding="UTF-8"?>
<quiz>
{% for index, element in questions %}
{% if loop.changed(index) %}
<question type="category">
  <category><text>$course$/top/{{ title }}/Q{{ index + 1 }}</text></category>
</question>
{% endif %}
{{ element -}}
{% endfor %}
</quiz>
