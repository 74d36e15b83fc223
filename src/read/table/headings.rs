//! What the headings of columns mean, in the words of MS Project, spreadsheets, R, pandas and textbooks.

use std::collections::HashMap;
use std::sync::LazyLock;

use crate::read::words::key;
use Role::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It lists what comes before the row's task, or after it.
    Needs,
    Feeds,
    /// An end of an edge. The weak words have other meanings too.
    Lower,
    Upper,
    WeakLower,
    WeakUpper,
    /// It may name the row's task.
    Key,
    /// pandas and R number the rows in a column without a name.
    Index,
    /// Data that an edge may have, and data that only a task has.
    Weight,
    Data,
    Unknown,
}

const PHRASES: [(Role, &str); 10] = [
    (
        Needs,
        "predecessor,pred,depends on,depend on,depends,dependency,dependencies,dep,prerequisite,pre requisite,\
     prereq,pre req,requires,required,requirement,needs,preceded by,preceding,precedent,precedence,previous,prev,prior,\
     blocked by,blocker,follows,upstream,antecedent,parents,vorgänger,vorgaenger,prédécesseur,antécédent,antérieure,\
     predecesseur,predecesora,predecesor,predecessora,predecessori,voorganger",
    ),
    (
        Feeds,
        "successor,succ,followed by,following,follower,next,blocks,precedes,dependents,downstream,children,\
     required by,needed by,nachfolger,successeur,sucesora,sucesor,sucessora,successori,opvolger",
    ),
    (Lower, "from,source,src,tail,parent,lower,before,origin,von"),
    (Upper, "to,target,dst,dest,destination,head,child,upper,after,nach"),
    (WeakLower, "start,u,i,first,v1,node1"),
    (WeakUpper, "end,v,j,second,v2,node2"),
    (
        Key,
        "#,step,item,element,operation,module,package,key,uid,label,title,row,vorgang,vorgangsname,aufgabe,\
     aktivität,tâche,activité,nom,n°,tarea,actividad,nombre,tarefa,atividade,attività,taak",
    ),
    (Index, ",unnamed,index"),
    (
        Weight,
        "weight,w,lag,delay,type,link type,dependency type,relationship,relation,cost,value,size,data,length,\
     distance,capacity,gewicht,poids,peso",
    ),
    (
        Data,
        "duration,dur,day,week,hour,time,processing time,work,effort,finish,date,start date,end date,due,\
     e mail,email,phone,role,default role,deadline,priority,status,resource,owner,note,comment,phase,summary,group,milestone,level,outline level,complete,\
     optimistic,most likely,pessimistic,makespan,optimum,bound,lower bound,upper bound,lb,ub,result,objective,runtime,\
     dauer,durée,duración,duração,durata,duur",
    ),
];

/// Words that add nothing beside another, and that alone head a key. The second kind counts what follows it.
const FILLERS: &str = "task,activity,activities,job,node,course,id,name,code,immediate,immediately,direct,unique,wbs,list,s";
const COUNTERS: &str = "no,nr,number,num,#";

/// The role of each phrase. If two lists have it, the earlier one counts.
static ROLES: LazyLock<HashMap<&str, Role>> = LazyLock::new(|| {
    let phrases =
        |&(role, list): &(Role, &'static str)| list.split(',').map(move |phrase| (phrase, role));
    PHRASES.iter().rev().flat_map(phrases).collect()
});

fn singular(word: &str) -> Option<&str> {
    word.strip_suffix('s').filter(|singular| singular.len() > 1)
}

fn is_among(list: &str, word: &str) -> bool {
    let singular = singular(word);

    list.split(',').any(|known| known == word || Some(known) == singular)
}

/// In lower case, cut at humps and at all but letters, and without a remark in brackets.
fn words_of(heading: &str) -> Vec<String> {
    let (mut spaced, mut last) = (String::new(), ' ');
    for c in heading.chars().take(80).take_while(|c| !matches!(c, '(' | '[')) {
        let is_hump = c.is_uppercase() && last.is_lowercase() || (c == '#') != (last == '#');
        spaced.extend(is_hump.then_some(' '));
        spaced.push(if c.is_ascii() && !c.is_ascii_alphanumeric() && c != '#' { ' ' } else { c });
        last = c;
    }
    key(&spaced).replace("list of ", "").split_whitespace().map(String::from).collect()
}

pub fn role(heading: &str) -> Role {
    let find = |phrase: &str| ROLES.get(phrase).or_else(|| ROLES.get(singular(phrase)?)).copied();
    let mut words = words_of(heading);
    let joined = || find(&words.concat()).filter(|role| matches!(role, WeakLower | WeakUpper));
    if heading.ends_with("()") || (words.is_empty() && !heading.is_empty()) {
        return Unknown;
    } else if let Some(role) = find(&words.join(" ")).or_else(joined) {
        return role;
    }
    // Columns like "pred1" and "Predecessor 2" go together.
    let is_digit = |c: char| c.is_ascii_digit();
    let numbered = words.iter().any(|word| word.ends_with(is_digit));
    words.iter_mut().for_each(|word| word.truncate(word.trim_end_matches(is_digit).len()));
    words.retain(|word| !word.is_empty() && !is_among(FILLERS, word));
    words.pop_if(|word| is_among(COUNTERS, word));
    let role = if words.is_empty() { Some(Key) } else { find(&words.join(" ")) };
    role.filter(|role| !numbered || matches!(role, Needs | Feeds | Index)).unwrap_or(Unknown)
}

/// The columns below and above, and whether they are the ends of an edge.
pub struct Order {
    pub needs: Vec<usize>,
    pub feeds: Vec<usize>,
    pub are_ends: bool,
}

impl Order {
    pub fn of(roles: &[Role]) -> Option<Self> {
        let all = |wanted| Vec::from_iter((0..roles.len()).filter(|&at| roles[at] == wanted));
        let first = |sure, weak| all(sure).into_iter().chain(all(weak)).next();
        let has = |role| roles.contains(&role);
        let (needs, feeds, are_ends) = match (first(Lower, WeakLower), first(Upper, WeakUpper)) {
            _ if roles.len() < 2 => return None,
            _ if has(Needs) || has(Feeds) => (all(Needs), all(Feeds), false),
            (Some(i), Some(j)) if !has(Key) || has(Lower) || has(Upper) => (vec![i], vec![j], true),
            (Some(lower), None) if has(Key) && has(Lower) => (vec![lower], vec![], false),
            (None, Some(upper)) if has(Key) && has(Upper) => (vec![], vec![upper], false),
            _ => return None,
        };
        Some(Self { needs, feeds, are_ends })
    }
}

/// MS Project has three kinds of ID, and a column of predecessors for each.
pub fn kind_of_id(heading: &str) -> Option<String> {
    words_of(heading).into_iter().find(|word| matches!(word.as_str(), "unique" | "wbs"))
}

/// Whether a heading that is not understood still speaks of precedence.
pub fn hints_at_precedence(heading: &str) -> bool {
    let stems = ["predec", "successo", "depend", "prereq", "preced"];
    let verbs = ["leads", "comes", "goes", "waits", "enables", "unlocks", "blocked", "followed"];
    let has_a_stem = |word: &str| stems.iter().any(|stem| word.starts_with(stem));
    words_of(heading).iter().any(|word| has_a_stem(word) || verbs.contains(&&**word))
}

pub fn is_unknown_precedence(word: &str) -> bool {
    hints_at_precedence(word) && role(word) == Unknown
}

/// Whether two words in a row may be one heading, like `Job No.` or `Blocked by`.
pub fn may_be_one(first: &str, second: &str) -> bool {
    let is_key = |word| matches!(role(word), Key | Index);
    match role(&format!("{first} {second}")) {
        Key => is_key(second) && !["id", "#"].contains(&&*key(first)),
        Needs | Feeds => !is_key(first) && !is_key(second) || key(first).starts_with("immediate"),
        _ => false,
    }
}

/// "B after A" and "after B comes A" are both English.
pub fn is_two_faced(heading: &str) -> bool {
    words_of(heading).iter().any(|word| matches!(word.as_str(), "before" | "after"))
}
