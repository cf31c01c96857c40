<?xml version="1.0" encoding="UTF-8"?>
<questestinterop xmlns="http://www.imsglobal.org/xsd/ims_qtiasiv1p2">
<assessment ident="{{ ident }}" title="{{ title }}">
<section ident="root_section">
{% for points, items in groups %}
<section ident="{{ ident }}_q{{ loop.index }}" title="Q{{ loop.index }}">
<selection_ordering><selection>
  <selection_number>1</selection_number>
  <selection_extension><points_per_item>{{ points }}</points_per_item></selection_extension>
</selection></selection_ordering>
{% for item in items %}
{{ item -}}
{% endfor %}
</section>
{% endfor %}
</section>
</assessment>
</questestinterop>
