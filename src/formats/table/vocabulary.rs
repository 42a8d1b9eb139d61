//! The usual words in headings, in English and the other major languages of Europe.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::words::words;
use crate::formats::units::{Dimension, Unit};

/// What a heading, or a word in one, stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Profit,
    Price,
    Weight,
    Quantity,
    /// A quantity that may also be something else.
    Stock,
    Name,
    /// A knapsack's name.
    Knapsack,
    /// The most items in a knapsack.
    MaxItems,
    Required,
    Allowed,
    Together,
    Apart,
    /// A label that may keep items together or apart.
    Group,
    /// A row's number.
    Index,
    /// A property that is never added up, even if it is a number.
    Label,
    /// The unit of another column.
    Unit,
    /// A word for an item.
    Piece,
    /// A word that makes a column a limit, as in `max weight`.
    Max,
    /// A word that is a limit by itself.
    Capacity,
    /// A word that does not change what a column is, as in `unit price`.
    Filler,
    Total,
    /// A word for a weight that includes the knapsack's own.
    Gross,
    /// The part of a capacity that is not free.
    Taken,
    /// Whether a knapsack may be used.
    Usable,
    /// What items are made of, so that they may not mix.
    Class,
    /// What sets cut pieces apart, and is a mere label on other items.
    Section,
    Kerf,
    /// A point in time, which is no duration.
    Moment,
    /// What a row stands for as a whole, with all its pieces.
    Lot,
}

/// Where a table has several headings of one role, the earlier in its list wins.
#[rustfmt::skip]
const ROLES: [(Role, &str); 29] = [
    (Role::Profit,
     "profit,value,benefit,utility,revenue,score,price,p,v,gewinn,nutzen,wert,bénéfice,valeur,\
      beneficio,ganancia,valor,profitto,valore,lucro,winst,waarde,zysk,wartość,värde,hodnota,\
      прибыль,ценность,стоимость,gain,worth,reward,val,warenwert,erlös,guadagno,opbrengst,værdi,\
      verdi,arvo,érték,valoare,αξία,вартість,preis,prix,precio,prezzo,preço,prijs,cena,цена,pris,\
      hinta,stückpreis,einzelpreis,verkaufspreis,prix ht"),
    (Role::Price,
     "price,cost,preis,kosten,prix,coût,precio,costo,coste,prezzo,preço,custo,prijs,cena,koszt,\
      kostnad,цена,стоимость,pris,hinta,fixed cost,fixkosten,fee,rent,miete,tarif,tarifa"),
    (Role::Weight,
     "weight,mass,wt,gewicht,masse,poids,peso,massa,masa,waga,vikt,vekt,vægt,hmotnost,paino,вес,\
      масса,stückgewicht,einzelgewicht,váha,súly,greutate,βάρος,вага,wgt,kg,size,volume,w,größe,\
      taille,tamaño,volumen,objętość,объём"),
    (Role::Quantity,
     "quantity,qty,count,copy,copies,quantities,qnty,order quantity,order qty,quantity ordered,\
      qty ordered,units,pieces,pcs,duplicates,multiplicity,anzahl,menge,stückzahl,stück,stueck,stk,\
      einheiten,quantité,qté,nombre,unités,exemplaires,cantidad,cant,unidades,uds,piezas,quantità,\
      qtà,pezzi,quantidade,qtd,qtde,aantal,stuks,hoeveelheid,ilość,liczba,sztuk,szt,antal,antall,\
      počet,množství,määrä,kpl,mennyiség,darab,cantitate,adet,количество,кол-во,шт,кількість,anz,\
      stueckzahl,bestellmenge,liefermenge,nbre,quantité commandée,q tà,quant,ποσότητα,količina,\
      miktar,qty to ship,total qty,total quantity,required qty,qty required,required quantity,\
      quantity required,demand,available quantity,quantity available,qty available,available,\
      availability,supply,stock quantity,stock qty,quantity stock,qty on hand,stock,on hand,\
      inventory,verfügbar,bestand,disponible,disponibili,existencias,estoque,voorraad,lagerbestand,\
      stock level"),
    (Role::Stock,
     "demand,available,availability,supply,stock,inventory,verfügbar,bestand,disponible,\
      disponibili,lagerbestand"),
    (Role::Name,
     "name,item,product,article,label,title,description,id,sku,code,bezeichnung,artikel,produkt,\
      nom,produit,désignation,nombre,artículo,producto,nome,articolo,prodotto,produto,naam,nazwa,\
      namn,navn,název,название,наименование,товар"),
    (Role::Knapsack,
     "name,knapsack,bin,bag,box,container,truck,vehicle,server,label,id,van,lorry,trailer,rack,\
      shelf,host,machine,node,boxes,fleet,fahrzeug,lkw,behälter,rucksack,kiste,nom,véhicule,\
      camion,conteneur,sac,nombre,vehículo,furgoneta,contenedor,mochila,nome,veicolo,furgone,\
      zaino,naam,voertuig,nazwa,pojazd,название"),
    (Role::MaxItems, "slots,compartments,plätze,stellplätze"),
    (Role::Required,
     "required,require,mandatory,must,compulsory,obligatory,essential,forced,needed,pflicht,muss,\
      erforderlich,obligatoire,requis,obligatorio,requerido,obbligatorio,obrigatório,verplicht,\
      wymagany,обязательно"),
    (Role::Allowed,
     "allowed,permitted,eligible,compatible,restricted,only,erlaubt,zulässig,autorisé,permitido,\
      consentito,ammesso,toegestaan,dozwolone"),
    (Role::Together,
     "together,bundle,kit,zusammen,ensemble,juntos,junto,insieme,samen,razem,вместе,same,\
      keep with,ship with,pack with,goes with,linked"),
    (Role::Apart,
     "apart,separate,separated,separation,conflict,incompatible,incompatibility,segregation,\
      getrennt,konflikt,séparé,conflit,separado,conflicto,separati,gescheiden,osobno,not with,\
      avoid,exclusive,hazard,hazmat,gefahrgut"),
    (Role::Group, "group,family,set,affinity,gruppe,groupe,grupo,gruppo,groep,grupa,группа"),
    (Role::Index,
     "no,nr,num,number,n,nb,index,idx,i,row,line,pos,position,seq,serial,s no,sr no,sl no,\
      unnamed,lfd,nummer,zeile,numéro,ligne,número,fila,lp,номер"),
    (Role::Label,
     "priority,prio,zone,day,week,month,year,date,deadline,rank,rating,level,tier,class,category,\
      type,grade,region,area code,zip,postcode,route,stop,shift,floor,aisle,dock,depot,site,\
      location,warehouse,customer,supplier,order,batch,status,version,age,colour,color,fragile,\
      note,comment,ref,reference,ean,barcode,phone,discount,tax,percent,rate,priorität,tag,woche,\
      jahr,datum,kategorie,typ,priorité,jour,semaine,année,catégorie,prioridad,zona,día,semana,\
      año,fecha,categoría,tipo,priorità,giorno,anno,prioridade,prioriteit,dag,priorytet,strefa,\
      dzień,temperature,temperatur,temperatura,speed"),
    (Role::Unit, "unit,units,uom,einheit,unité,unidad,unità,unidade,eenheid,jednostka"),
    (Role::Piece,
     "item,piece,pcs,units,parcel,package,pack,box,boxes,carton,pallet,object,product,article,\
      part,job,task,order,goods,cargo,stück,teile,artikel,pakete,einheiten,colis,objet,unités,\
      artículo,paquete,pieza,bulto,unidades,articoli,pezzi,colli,itens,stuks,sztuk"),
    (Role::Max,
     "max,maximum,limit,cap,most,maximal,maximale,maximales,maxi,höchst,limite,máximo,máxima,\
      massimo,massima,maximaal,limiet,maks,maksymalna,макс,лимит"),
    (Role::Capacity,
     "capacity,capacities,payload,kapazität,kapazitaet,nutzlast,zuladung,traglast,tragkraft,\
      tragfähigkeit,fassungsvermögen,capacité,capacidad,capacità,portata,capienza,capacidade,\
      tonnage,utile,útil,capaciteit,laadvermogen,pojemność,ładowność,kapacitet,kapacita,\
      вместимость,грузоподъёмность,ladekapazität,gewichtslimit,draagvermogen,udźwig,kapasiteetti,\
      nosnost"),
    (Role::Filler,
     "item,product,unit,units,per,each,in,net,gross,knapsack,netto,brutto,brut,neto,bruto,\
      unitaire,unitario,pro,en"),
    (Role::Total,
     "total,sum,subtotal,summe,gesamt,zwischensumme,gesamtsumme,gesamtgewicht,ergebnis,\
      gesamtergebnis,totaux,somme,suma,totale,subtotale,totaal,subtotaal,razem,summa,totalt,\
      celkem,итого,всего,insgesamt,gesamtwert,gesamtpreis,soma,totais,totali,totales,\
      łącznie,ogółem,yhteensä,összesen,toplam,σύνολο,разом,合计,合計"),
    (Role::Gross, "gross,brutto,brut,bruto,lordo"),
    (Role::Taken, "tare,tara,used,current,loaded,occupied,reserved,leergewicht,belegt"),
    (Role::Usable,
     "available,active,enabled,usable,service,verfügbar,aktiv,disponible,disponibile,beschikbaar"),
    (Role::Class,
     "material,section,profile,species,alloy,werkstoff,profil,holzart,querschnitt,matériau,matière,\
      materiale,perfil,profilo,materiaal,profiel,материал,профиль"),
    (Role::Section,
     "class,type,grade,shape,wood,timber,stock,finish,colour,color,thickness,gauge,diameter,dia,\
      width,height,depth,dicke,stärke,durchmesser,breite,farbe,épaisseur,diamètre,espesor,spessore"),
    (Role::Kerf, "kerf,blade,sawblade,saw,schnittbreite,schnittfuge,sägeblatt,zaagsnede,пропил"),
    (Role::Moment, "deadline,due,start,end,earliest,latest,arrival,release,pickup,window,date"),
    (Role::Lot, "order,line,row,lot,batch,shipment,consignment,extended,auftrag,sendung,pedido"),
];

/// What is used up. Each list starts with the measure's own name.
const MEASURES: [&str; 17] = [
    "weight,mass,wt,payload,gewicht,masse,nutzlast,zuladung,traglast,poids,peso,portata,massa,masa,\
     waga,vikt,vekt,vægt,hmotnost,paino,вес,масса,stückgewicht,einzelgewicht,váha,súly,greutate,\
     βάρος,вага,wgt",
    "volume,vol,cube,volumen,inhoud,objętość,volym,объём",
    "length,len,länge,longueur,longitud,largo,lunghezza,comprimento,lengte,długość,длина",
    "width,breite,largeur,ancho,larghezza,largura,breedte,szerokość,ширина",
    "height,höhe,hauteur,alto,altura,altezza,hoogte,wysokość,высота",
    "depth,tiefe,profondeur,profundidad,profondità",
    "area,footprint,fläche,surface,superficie",
    "time,duration,runtime,elapsed,effort,zeit,dauer,temps,durée,heures,tiempo,duración,horas,durata",
    "power,energy,watts,leistung,puissance,potencia",
    "calories,kcal",
    "pallets,paletten,palettes",
    "cpu,vcpu,cores,processors",
    "memory,ram,mem",
    "gpu",
    "disk,storage,ssd,hdd",
    "bandwidth,network,iops",
    "size,space,größe,taille,tamaño",
];

#[derive(Default)]
struct Meaning {
    /// Each role, with the place in its list.
    roles: Vec<(Role, usize)>,
    measure: Option<&'static str>,
}

static MEANINGS: LazyLock<HashMap<String, Meaning>> = LazyLock::new(|| {
    let mut meanings = HashMap::<String, Meaning>::new();
    let phrases = |list: &'static str| list.split(',').map(|phrase| words(phrase).join(" "));
    for (role, list) in ROLES {
        for (rank, phrase) in phrases(list).enumerate() {
            meanings.entry(phrase).or_default().roles.push((role, rank));
        }
    }
    for list in MEASURES {
        for phrase in phrases(list) {
            meanings.entry(phrase).or_default().measure = list.split(',').next();
        }
    }
    meanings
});

impl Role {
    /// The place of some [`words`], joined by spaces, among the usual ones.
    pub fn rank(self, phrase: &str) -> Option<usize> {
        let roles = &MEANINGS.get(phrase)?.roles;
        roles.iter().find(|(role, _)| *role == self).map(|&(_, rank)| rank)
    }

    /// The usual words, as they are written.
    pub fn listed(self) -> impl Iterator<Item = &'static str> {
        ROLES
            .into_iter()
            .filter(move |&(role, _)| role == self)
            .flat_map(|(_, list)| list.split(','))
    }

    pub fn has(self, phrase: &str) -> bool {
        self.rank(phrase).is_some()
    }
}

/// What a word measures, such as `weight` for `poids`.
pub(super) fn measure(word: &str) -> Option<&'static str> {
    MEANINGS.get(word)?.measure
}

/// What a unit measures, if it can be only one thing.
pub(super) fn measured_in(unit: Unit) -> Option<&'static str> {
    match unit.dimension() {
        Dimension::Mass => Some("weight"),
        Dimension::Volume => Some("volume"),
        Dimension::Time => Some("time"),
        _ => None,
    }
}

/// The dimension of a measure's units. Anything may be called a size.
pub(super) fn dimension(measure: &str) -> Option<Dimension> {
    match measure {
        "weight" => Some(Dimension::Mass),
        "time" => Some(Dimension::Time),
        "volume" => Some(Dimension::Volume),
        "cpu" | "gpu" => Some(Dimension::Number),
        "memory" | "disk" => Some(Dimension::Bytes),
        side => is_side(side).then_some(Dimension::Length),
    }
}

/// Whether a machine's figure for this measure can only be what it offers to its jobs.
pub(super) fn is_computing(measure: &str) -> bool {
    ["cpu", "memory", "gpu", "disk", "bandwidth"].contains(&measure)
}

pub(super) fn is_side(measure: &str) -> bool {
    ["length", "width", "height", "depth"].contains(&measure)
}
