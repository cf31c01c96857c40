<question type="{{ 'essay' if essay_points else 'cloze' }}">
  <name><text>{{ name }}</text></name>
  {% for element, (html, files) in texts.items() %}
  <{{ element }} format="html">
    <text>{{ html }}</text>
    {% for file, content in files.items() %}
    <file name="{{ file }}" path="/" encoding="base64">{{ content }}</file>
    {% endfor %}
  </{{ element }}>
  {% endfor %}
  {% if essay_points %}
  <defaultgrade>{{ essay_points }}</defaultgrade>
  <responseformat>editor</responseformat>
  <responsefieldlines>15</responsefieldlines>
  {% endif %}
  <penalty>0</penalty>
</question>
