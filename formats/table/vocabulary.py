"""The words that headers are made of, and the field that each set of words names."""

WORDS = {
    "activity": "activity activities act task tasks job jobs operation operations item step vorgang tache actividad "
    "tarea atividade 活动 活動 工作 工序 任务 任務 作业 作業 工作项 工项 施工过程 分项工程",
    "id": "id ids code ref reference identifier key symbol label letter codigo "
    "编号 編號 代号 代號 代码 编码 标识号 标识",
    "number": "no nr num number # sn sl sr serial index row seq 序号 序號 号",
    "name": "name names title nom nombre nome bezeichnung vorgangsname 名称 名稱 名",
    "description": "description desc descr details detail scope beschreibung descripcion 描述 内容 说明",
    "wbs": "wbs",
    "outline": "outline indent 大纲",
    "level": "level lvl 级别 层级 等级",
    "parent": "parent 父 上级 父级",
    "predecessors": "predecessors predecessor pred preds prec predec predecesor predecesors predecessores "
    "predecesoras pre preceded preceding precedence precedences precedent precedents previous prior prerequisite "
    "prerequisites prereq prereqs depends depend dependent dependency dependencies deps dep follows follow after "
    "requires ipa ip vorganger predecesseurs 紧前 緊前 前置 前导 先行 前序 前驱 前项 依赖",
    "successors": "successors successor succ succs succeeding succeeded followed following followers follower "
    "precedes precede next dependents nachfolger successeurs sucesoras 紧后 緊後 后续 後續 后置 后继",
    "link": "link links relation relations relationship relationships logic logical rel 关系 關係 逻辑 搭接",
    "type": "type types kind category 类型 类别 种类",
    "lag": "lag lags offset 时距 间隔 延隔 滞后 延迟",
    "mode": "mode modes option options opt alternative alternatives alt method methods variant choice modus "
    "模式 方案 选项 方式 方法",
    "duration": "duration durations dur time times dauer duree duracion duracao durata "
    "工期 持续时间 持續時間 时间 時間 历时 时长 用时",
    "cost": "cost costs price kosten cout costo coste custo 成本 费用 費用 费 造价 价格",
    "budget": "budget budgeted amount value 金额 预算",
    "part": "labour labor material materials equipment plant subcontract subcontractor 人工 材料 机械 设备",
    "direct": "direct 直接",
    "total": "total overall 总 總 合计",
    "normal": "normal norm regular standard std 正常 标准",
    "crash": "crash crashed crashing expedited expedite accelerated acceleration rush fast faster compressed "
    "赶工 趕工 应急 加急 加快",
    "shortest": "shortest fastest quickest 最短 极限",
    "min": "min minimum 最小 最低",
    "max": "max maximum longest allowable allowed possible available availability avail can limit limits capacity "
    "最大 最多 最长 最高 可 上限 限量 限额 可用 容量",
    "saved": "saved saving savings save reduction reduce reduced reducible shortening shortened shorten compression "
    "crashable 压缩 壓縮 缩短",
    "extra": "extra additional added add incremental increase premium 增加 追加 额外",
    "slope": "slope marginal 斜率",
    "rate": "rate rates 率 单价",
    "start": "start starts begin beginning starting anfang debut inicio 开始 開始 开工",
    "finish": "finish finishes end ending completion complete ende fin 完成 结束 結束 完工",
    "earliest": "earliest",
    "latest": "latest",
    "deadline": "deadline 期限",
    "pinned": "pinned",
    "project": "project",
    "milestone": "milestone 里程碑",
    "active": "active",
    "calendar": "timetable",
    "resource": "resource resources 资源 資源",
    "unit": "unit units uom quantity qty 单位 数量 量",
    "node": "node nodes event events 节点",
    "from": "from tail i 从 起",
    "to": "to until head j 至 止",
    "other": "actual remaining baseline variance indirect overhead float slack free early late cumulative unique uid "
    "% percent man person effort lead centre center account optimistic pessimistic penalty "
    "实际 间接 时差 剩余 基线 最早 最迟 最晚 累计",
    "": "of the in on by for a an be is s and or with must which that upon immediate immediately directly estimated "
    "est estimate expected planned plan scheduled original orig required needed work working business date dates "
    "it at when if once execution construction approx list n "
    "的 执行 施工 计划 预计 预估 原定 日期 持续 所需 数 个 工程 项目 项",
}
"""Each concept's spellings, in lower case and without accents. Those of "" mean nothing."""

PHRASES = {
    "normal duration": "nt nd tn dn",
    "crash duration": "ct cd tc dc",
    "normal cost": "nc cn",
    "crash cost": "cc",
    "duration": "d t od",
    "cost": "c",
    "duration unit": "时间单位",
}
"""Abbreviations that count only as a whole header, or with an option's number."""

IDIOMS = {
    r"(?:can be )?(?:reduced|shortened|crashed) to\b|(?:reduced|shortened)(?= (?:dur|time|cost))": "shortest",
    r"(?:when|if) (?:reduced|shortened)|可?(?:压缩|缩短)[至到后]": "shortest",
    r"lead\W+(?:or )?lag|lag\W+(?:or )?lead": "lag",
    r"(?:be )?(?:completed?|done|finish(?:ed)?) first|can(?:no|')t start (?:until|before)|waits? for": "predecessors",
    r"blocked by|comes after|waiting (?:for|on)": "predecessors",
    r"(?:that|which) (?:must )?precedes?|(?:activit(?:y|ies)|tasks?) before": "predecessors",
    r"(?:that|which) (?:must )?follows?|(?:activit(?:y|ies)|tasks?) after": "successors",
    r"daily": "per day",
    r"^(?:(?:task|activity|mode|resource|base|work|working|任务|工作|资源|基准)[\W_]*)?"
    r"(?:calendar|kalender|calendrier|calendario|日历)(?:[\W_]*(?:name|id|名称))?\W*$": "timetable",
}
"""Phrases that do not mean what their words do, and the word for each."""

KEY_FIELDS = {
    "id": "id, activity id, activity number, id number",
    "serial": "number",
    "activity": "activity",
    "name": "name, name description, id name",
    "description": "description",
    "wbs": "wbs, wbs id, wbs number, outline number",
}
"""The fields that can tell activities apart, each with the sets of concepts that name it."""

ACTIVITY_FIELDS = KEY_FIELDS | {
    "predecessors": "predecessors, predecessors id, predecessors number, predecessors link, predecessors name?, "
    "predecessors description?, link?, predecessors link lag, predecessors type lag, predecessors lag?, "
    "start predecessors, predecessors finish",
    "successors": "successors, successors id, successors number, successors link, successors name?, "
    "successors description?",
    "link_type": "link type, predecessors type, predecessors link type, type?",
    "lag": "lag, lag duration, link lag",
    "mode": "mode, mode name, mode id?, mode number?, mode description??",
    "duration_unit": "duration unit, unit?",
    **dict.fromkeys(("duration", "crash_duration", "max_reduction"), ""),
    **dict.fromkeys(("cost", "cost_part", "crash_cost", "extra_cost", "cost_per_day"), ""),
    "start": "start, start duration?",
    "finish": "finish, finish duration?",
    "outline_level": "outline level, outline, wbs level, level?",
    "parent": "parent, parent id",
    "milestone": "milestone",
    "resources": "resource name, resource",
    "from_node": "from node, start node, from?",
    "to_node": "to node, finish node, to?",
    "arrow": "from to, from to node, node",
    "earliest_start": "",
    "latest_start": "",
    "earliest_finish": "",
    "latest_finish": "",
    "deadline": "deadline",
    "pinned": "pinned",
    "pinned_start": "pinned start",
    "pinned_finish": "pinned finish",
    "as_late_as_possible": "",
    "ignores_links": "",
    "active": "active",
    "project_start": "project start",
    "calendar": "calendar",
    **dict.fromkeys(("actual_start", "actual_finish", "remaining_duration", "percent_complete", "penalty"), ""),
}
"""Each ? marks a spelling that gives way to a surer one. Every field is also known by its own name."""

_ACTUAL, _DATE = "(?:actual|actuals|act|实际|實際)", "(?:date|time|on|日期|时间|時間)?"
_BEGUN, _ENDED = "(?:start|started|begin|开始|開始|开工)", "(?:finish|finished|end|completion|完成|结束|結束|完工)"
_TIME = "(?:(?:in)?(?:work(?=d)|working)?(?:days?|d|weeks?|wks?|w|hours?|hrs?|h|months?|天|周))"
_PERCENT, _DONE = "(?:%|percent|percentage|pct)", "(?:complete|completed|completion|comp|compl|done|progress)"
PROGRESS_HEADERS = (
    ("actual_start", 0, f"{_ACTUAL}{_BEGUN}{_DATE}|{_BEGUN}{_DATE}{_ACTUAL}|aktuelleranfang|istanfang|d[eé]butr[eé]el"),
    ("actual_start", 0, "(?:comienzo|inicio)real|datestarted|startedon"),
    ("actual_finish", 0, f"{_ACTUAL}{_ENDED}{_DATE}|{_ENDED}{_DATE}{_ACTUAL}|aktuellesende|istende|finr[eé]elle"),
    ("actual_finish", 0, "finreal|date(?:finished|completed)|(?:finished|completed)on"),
    ("remaining_duration", 0, f"(?:remaining|remain|rem)(?:(?:duration|dur|time){_TIME}?|{_TIME})|remaining|rd"),
    (
        "remaining_duration",
        0,
        f"(?:duration|time|{_TIME})(?:remaining|left|togo){_TIME}?|剩[余餘](?:工期|时间|天数){_TIME}?",
    ),
    ("remaining_duration", 0, "restdauer|verbleibendedauer|dur[eé]erestante|duraci[oó]nrestante"),
    ("percent_complete", 0, f"(?:duration)?{_PERCENT}{_DONE}%?|{_DONE}(?:in)?{_PERCENT}|完成(?:百分比|率|比例|%)%?"),
    ("percent_complete", 0, "%(?:abgeschlossen|achev[eé]|completado)"),
    ("percent_complete", 1, f"(?:activity|task){_PERCENT}{_DONE}%?|progress|进度%?"),
    (
        "penalty",
        0,
        "(?:daily)?(?:penalty|(?:liquidated|delay)?damages|lds?|违约金|罚款)(?:rate)?(?:(?:per|a)?(?:calendar)?day)?",
    ),
)
"""Fields whose words mean something else in any other company, as (field, doubt, pattern).

A pattern fits a whole header
in lower case, without its spaces, marks and currency."""

RESOURCE_FIELDS = {
    "name": "name, resource, resource name, id?, resource id?, description??",
    "kind": "type, resource type",
    "limit": "max, max unit, max number, resource max, resource max unit, unit?, number??, total?, max total",
    "rate": "rate, normal rate, rate per, cost per, unit cost, cost unit per, unit rate, cost rate, rate duration, "
    "cost rate per, normal rate per, cost?",
    "from": "from, start, max from",
    "to": "to, finish, max to",
    "calendar": "calendar",
}

TOTAL = (
    r"(?:(?:grand|sub|project|overall)[ -]?)?(?:totals?|sum|summe|gesamt|totale)"
    r"(?: (?:of |for )?(?:all |normal |direct |project |crash )*(?:costs?|durations?|time|days|project|activities))?"
    r"|project (?:duration|costs?|length|completion time)|critical path|项目工期"
    r"|合 ?计|总 ?计|小 ?计|合 ?計|總計|总和|总成本|总费用|总工期"
)
TERMS = (
    r"(?:daily |project |site )?(?:indirect|overheads?|penalty|bonus|deadline|due date)(?: costs?)?"
    r"(?: (?:per|rate|for|of|is)\b.*| ?[^\w ].*)?|间接(?:费|成本).*"
)
"""Labels of the rows under a table that sum it, and of those that state the contract's terms."""

YES = {"yes", "y", "true", "1", "x", "是", "ja", "oui", "si", "sí", "wahr", "✓"}
NO = {"no", "n", "false", "0", "否", "nein", "non", "falsch"}
UNLIMITED = {"none", "unlimited", "no limit", "inf", "∞", "不限", "无限"}
