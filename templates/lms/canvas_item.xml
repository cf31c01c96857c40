{% macro field(label, entry) -%}
<qtimetadatafield><fieldlabel>{{ label }}</fieldlabel><fieldentry>{{ entry }}</fieldentry></qtimetadatafield>
{%- endmacro %}
{% set several = type == "multiple_answers_question" %}
<item ident="{{ ident }}" title="{{ name }}">
  <itemmetadata><qtimetadata>
    {{ field("question_type", type) }}
    {{ field("points_possible", points) }}
    {{ field("assessment_question_identifierref", ident ~ "_ref") }}
  </qtimetadata></itemmetadata>
  <presentation>
    <material><mattext texttype="text/html">{{ text }}</mattext></material>
    {% if bounds %}
    <response_str ident="response1" rcardinality="Single">
      <render_fib fibtype="Decimal"><response_label ident="answer1"/></render_fib>
    </response_str>
    {% elif not options %}
    <response_str ident="response1" rcardinality="Single">
      <render_fib><response_label ident="answer1" rshuffle="No"/></render_fib>
    </response_str>
    {% else %}
    <response_lid ident="response1" rcardinality="{{ 'Multiple' if several else 'Single' }}"><render_choice>
      {% for option, right in options %}
      <response_label ident="{{ ident }}_{{ loop.index }}"><material><mattext texttype="text/plain">{{ option }}</mattext></material></response_label>
      {% endfor %}
    </render_choice></response_lid>
    {% endif %}
  </presentation>
  <resprocessing>
    <outcomes><decvar maxvalue="100" minvalue="0" varname="SCORE" vartype="Decimal"/></outcomes>
    <respcondition continue="Yes">
      <conditionvar><other/></conditionvar>
      <displayfeedback feedbacktype="Response" linkrefid="general_fb"/>
    </respcondition>
    {% if bounds or options %}
    <respcondition continue="No">
      <conditionvar>
        {% if bounds %}
        <or>
          <varequal respident="response1">{{ bounds[0] }}</varequal>
          <and><vargte respident="response1">{{ bounds[1] }}</vargte><varlte respident="response1">{{ bounds[2] }}</varlte></and>
        </or>
        {% else %}
        {% if several %}<and>{% endif %}
        {% for option, right in options %}
        {% if right %}
        <varequal respident="response1">{{ ident }}_{{ loop.index }}</varequal>
        {% elif several %}
        <not><varequal respident="response1">{{ ident }}_{{ loop.index }}</varequal></not>
        {% endif %}
        {% endfor %}
        {% if several %}</and>{% endif %}
        {% endif %}
      </conditionvar>
      <setvar action="Set" varname="SCORE">100</setvar>
    </respcondition>
    {% endif %}
  </resprocessing>
  <itemfeedback ident="general_fb">
    <flow_mat><material><mattext texttype="text/html">{{ comment }}</mattext></material></flow_mat>
  </itemfeedback>
</item>
