<question type="cloze">
  <name><text>{{ name }}</text></name>
  {% for element, (html, files) in texts.items() %}
  <{{ element }} format="html">
    <text>{{ html }}</text>
    {% for file, content in files.items() %}
    <file name="{{ file }}" path="/" encoding="base64">{{ content }}</file>
    {% endfor %}
  </{{ element }}>
  {% endfor %}
  <penalty>0</penalty>
</question>
